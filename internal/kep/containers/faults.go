package containers

import (
	"fmt"
	"maps"
	"slices"
)

// Fault is why files cannot be used. Its value is a stable name by which a page
// can word it, and errors.Is and errors.As find it in any error of this package.
type Fault string

// Containers that are not taken.
const (
	ErrASiCE Fault = "asic_e"
	ErrPAdES Fault = "pades"
	ErrXAdES Fault = "xades"
	ErrZip   Fault = "zip"
	// ErrASiCS comes only from [NameOther], for callers that take nothing but an envelope.
	ErrASiCS Fault = "asic_s"
)

// Faults of one file.
const (
	ErrNotSigned       Fault = "not_signed"
	ErrDamaged         Fault = "damaged"
	ErrTooLarge        Fault = "too_large"
	ErrUnsupportedHash Fault = "unsupported_hash"
)

// Faults of files taken together.
const (
	ErrTooManyFiles Fault = "too_many_files"
	// ErrOtherContent means that a signature is over nothing that is known, or
	// over another document than the other signatures.
	ErrOtherContent Fault = "other_content"
	// ErrOverContainer means that a signature is over a file that cannot stand
	// inside an envelope: a detached signature, an ASiC-S, or an envelope as text.
	ErrOverContainer Fault = "over_container"
	// ErrBesideNested means that a signature is over the document, whose other
	// signatures are nested. Putting it beside the inner one would break the outer.
	ErrBesideNested Fault = "beside_nested"
)

const chooseCAdES = ": choose CAdES with the data and the signature in one file (.p7s)"

var messages = map[Fault]string{
	ErrASiCE: "the file is an ASiC-E container" + chooseCAdES,
	ErrPAdES: "the file is a signed PDF (PAdES)" + chooseCAdES,
	ErrXAdES: "the file is an XML signature (XAdES)" + chooseCAdES,
	ErrZip:   "the file is a plain zip archive: unpack it, or" + chooseCAdES[1:],
	ErrASiCS: "the file is an ASiC-S container" + chooseCAdES,

	ErrNotSigned:       "the file is not signed",
	ErrDamaged:         "the signed file is damaged",
	ErrTooLarge:        "the container unpacks to too much data",
	ErrUnsupportedHash: "the signature uses a hash function that is not supported",

	ErrTooManyFiles:  fmt.Sprintf("there are more than %d files for one document", MaxFiles),
	ErrOtherContent:  "the signature is over another document",
	ErrOverContainer: "the signature is over another signature's file instead of the document: sign the document itself with each key",
	ErrBesideNested:  "the signature is over the bare document, which cannot be joined to its nested signatures: sign the signed file (.p7s) instead",
}

func (f Fault) Error() string { return messages[f] }

// Faults lists every fault, so that a test can demand a wording for each.
func Faults() []Fault { return slices.Sorted(maps.Keys(messages)) }

// FileError is a fault that lies with one file.
type FileError struct {
	// File is left out of the error's text, since a name may be personal.
	File string
	Err  error
}

func (e *FileError) Error() string { return e.Err.Error() }
func (e *FileError) Unwrap() error { return e.Err }

func damaged(cause error) error { return fmt.Errorf("%w: %w", ErrDamaged, cause) }
