package kep

// ReadCertificateFile lets a fuzz target reach the reader without a folder.
var ReadCertificateFile = readCertificateFile
