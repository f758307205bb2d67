package containers

import (
	"bytes"
	"slices"

	"github.com/dohovir/dohovir/internal/kep/cms"
)

// MaxFiles is the most files that may be sent for one document.
const MaxFiles = 16

// Known is what the caller knows of the document. Both fields are optional.
type Known struct {
	// Contents are what a detached signature may be over, byte for byte: the
	// files that the signer was given.
	Contents [][]byte
	// Countersigned is the attached envelope of earlier signers, who must be in
	// the result. A signature over that file wraps it, and one over its content
	// stands beside its outermost signers.
	Countersigned []byte
}

// Assemble makes one attached envelope of the files sent for one document, with
// every signer byte for byte. Unsigned originals among them serve as content.
// A lone attached envelope comes back as it is, in binary. Neither the files'
// order nor their armour changes the result.
//
// The content is not compared with what is known: that is for the caller, once
// the envelope is verified. A fault of one file is a [*FileError].
func Assemble(files []File, known Known) ([]byte, error) {
	if len(files) > MaxFiles {
		return nil, ErrTooManyFiles
	}
	var all []*Opened
	for _, file := range files {
		opened, err := Open(file)
		if err != nil {
			return nil, err
		}
		all = append(all, opened)
	}
	if !slices.ContainsFunc(all, (*Opened).isSigned) {
		return nil, ErrNotSigned
	}
	if known.Countersigned != nil {
		earlier, err := Open(File{Data: known.Countersigned})
		if err != nil {
			return nil, err
		}
		// First, so that its copy of a signer is the one kept.
		all = slices.Insert(all, 0, earlier)
	}
	if err := findContents(all, known.Contents); err != nil {
		return nil, err
	}
	return join(outermost(all))
}

func (o *Opened) isSigned() bool { return o.Form != Original }

// findContents gives each detached signature what it is over. The files
// themselves are candidates too, if only to say why that will not do.
func findContents(all []*Opened, known [][]byte) error {
	pool := candidates{contents: slices.Clone(known), digests: map[Algorithm][]Digest{}}
	for _, o := range all {
		pool.contents = append(pool.contents, o.Content, o.signed, o.envelope, o.file.Data)
	}
	for _, o := range all {
		if o.Form != Detached {
			continue
		}
		content := pool.find(o.Digest)
		if len(content) == 0 {
			return o.fault(ErrOtherContent)
		}
		if err := o.setSigned(content); err != nil {
			return o.fault(err)
		}
	}
	return nil
}

// outermost leaves out originals, and files whose signers another file wraps.
func outermost(all []*Opened) (kept []*Opened) {
	for _, o := range all {
		if o.isSigned() && !slices.ContainsFunc(all, o.isInside) {
			kept = append(kept, o)
		}
	}
	return kept
}

func (o *Opened) isInside(other *Opened) bool {
	// Being shorter keeps two files from each passing for the other's inside.
	if len(o.signed) >= len(other.signed) {
		return false
	}
	wrapped := signersOf(other.inner)
	return !slices.ContainsFunc(signersOf(o.outer), func(signer cms.SignerInfo) bool {
		return !slices.ContainsFunc(wrapped, signer.Same)
	})
}

func signersOf(envelopes []*cms.SignedData) (signers []cms.SignerInfo) {
	for _, envelope := range envelopes {
		signers = append(signers, envelope.Signers...)
	}
	return signers
}

// join puts side by side signers who signed the same bytes.
func join(parts []*Opened) ([]byte, error) {
	first := parts[0]
	if len(parts) == 1 && first.Form == Attached {
		return first.envelope, nil
	}
	var envelopes []*cms.SignedData
	for _, o := range parts {
		switch {
		case !bytes.Equal(o.Content, first.Content):
			return nil, o.fault(ErrOtherContent)
		case !bytes.Equal(o.signed, first.signed):
			return nil, o.fault(ErrBesideNested)
		}
		envelopes = append(envelopes, o.outer...)
	}
	merged := cms.Merge(first.signed, envelopes...)
	// Together the files may pass the limits that each kept.
	if _, err := parse(merged, maxSigners); err != nil {
		return nil, err
	}
	return merged, nil
}
