package evidence

import (
	"errors"
	"fmt"

	"github.com/dohovir/dohovir/internal/kep"
)

// ErrUnsigned is the verdict on a sound bundle of a contract that was made in another system.
// It is no success, since anyone could strip a bundle of its signatures or write one without.
var ErrUnsigned = errors.New("the bundle agrees with itself, but holds no signature on the contract and so proves nothing about it")

// Report is what checking a bundle found. Its sentences are safe to print; signers' names need OneLine.
type Report struct {
	Envelopes []Envelope
	Faults    []Fault
	// Proved is empty unless the bundle is valid.
	Proved    []string
	NotProved []string
}

// Envelope is a signed file and its signers, outermost first.
type Envelope struct {
	File    string
	Signers []kep.Signer
}

// Fault is what is wrong with one file.
type Fault struct {
	File    string `json:"file"`
	Problem string `json:"problem"`
}

func (f Fault) String() string { return f.File + " " + f.Problem }

// Err is nil only if every file is sound and both sides signed the contract that the bundle states.
func (r *Report) Err() error {
	switch {
	case len(r.Faults) > 1:
		return fmt.Errorf("%s (and %d more)", r.Faults[0], len(r.Faults)-1)
	case len(r.Faults) == 1:
		return errors.New(r.Faults[0].String())
	case len(r.Proved) == 0:
		return ErrUnsigned
	}
	return nil
}
