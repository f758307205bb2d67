package kep

import "net/http"

// ReadCertificateFile lets a fuzz target reach the reader without a folder.
var ReadCertificateFile = readCertificateFile

// UseTransport lets a test with a made-up clock stand in for the network.
func (b *Builtin) UseTransport(transport http.RoundTripper) { b.online.client.Transport = transport }
