package verdict

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"time"

	"github.com/dohovir/dohovir/internal/evidence"
	"github.com/dohovir/dohovir/internal/kep"
)

const testAuthorityWarning = "TEST AUTHORITY: anyone can get a certificate in any name from it"

func printSigners(result *kep.Result) {
	for i, s := range result.Signers {
		kind := "Signature"
		if s.IsStamp {
			kind = "Stamp"
		}
		fmt.Printf("%d. %s: %s\n", i+1, kind, cmp.Or(s.CommonName, s.Organization, "unknown signer"))
		line := func(label, value string) {
			if value != "" {
				fmt.Printf("   %-13s %s\n", label, value)
			}
		}
		line("Organisation", s.Organization)
		line("DRFO", s.DRFO)
		line("EDRPOU", s.EDRPOU)
		line("Issuer", s.Issuer)
		line("Serial", s.Serial)
		if !s.SignedAt.IsZero() {
			line("Time-stamp", s.SignedAt.Format(time.RFC3339))
		}
		if s.TestAuthority {
			line("Warning", testAuthorityWarning)
		}
		switch {
		case s.Err != nil:
			line("Verdict", "REFUSED: "+s.Err.Error())
		case s.ProvedOnlyWhenSigned:
			line("Verdict", "accepted; not revoked when signed")
		case s.RevocationProved:
			line("Verdict", "accepted; not revoked")
		default:
			line("Verdict", "accepted; revocation not checked")
		}
	}
	fmt.Printf("Content: %d bytes, SHA-256 %x\n", len(result.Content), sha256.Sum256(result.Content))
}

func printBundle(report *evidence.Report) {
	for _, envelope := range report.Envelopes {
		fmt.Println(envelope.File)
		for _, s := range envelope.Signers {
			kind := "signature"
			if s.IsStamp {
				kind = "stamp"
			}
			line := fmt.Sprintf("  %s of %s, EDRPOU %s: ", kind, cmp.Or(s.CommonName, "unknown signer"), cmp.Or(s.EDRPOU, "none"))
			if s.Err != nil {
				line += "REFUSED: " + s.Err.Error()
			} else {
				line += "accepted as of " + s.SignedAt.Format(time.RFC3339)
			}
			if s.TestAuthority {
				line += "; " + testAuthorityWarning
			}
			fmt.Println(evidence.OneLine(line))
		}
	}
	if len(report.Faults) > 0 {
		printList("Faults", report.Faults)
		return
	}
	printList("Proved", report.Proved)
	printList("Not proved", report.NotProved)
}

func printList[T any](title string, items []T) {
	if len(items) == 0 {
		return
	}
	fmt.Printf("%s:\n", title)
	for _, item := range items {
		fmt.Println("  -", item)
	}
}
