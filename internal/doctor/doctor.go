// Package doctor tries each part of an installation, and says what is wrong and
// what to do about it. It changes nothing. To add a check, write a function that
// returns a Finding, and give it a line in the list of the doctor command.
package doctor

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"
)

// Level says how bad a finding is.
type Level string

// A warning leaves the service working. A check is skipped when another has found the fault that stops it.
const (
	Good    Level = "good"
	Warning Level = "warning"
	Fault   Level = "FAULT"
	Skipped Level = "skipped"
)

// Finding is what one check saw and, unless that is good, what to do.
type Finding struct {
	Level Level
	Text  string
}

// Says words a finding of this level.
func (l Level) Says(format string, args ...any) Finding {
	return Finding{l, fmt.Sprintf(format, args...)}
}

// Check tries one part.
type Check struct {
	Part string
	Try  func(context.Context) Finding
	// After names an earlier part whose fault makes this check pointless.
	After string
}

// patience is how long one check may take.
const patience = 20 * time.Second

// Run prints a line for each check as it ends, and fails if any found a fault.
func Run(ctx context.Context, out io.Writer, checks []Check) error {
	var faulty []string
	stoppedBy := map[string]string{}
	for _, check := range checks {
		finding := Skipped.Says("mend %q first", stoppedBy[check.After])
		if stoppedBy[check.Part] = stoppedBy[check.After]; stoppedBy[check.Part] == "" {
			finding = check.try(ctx)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if finding.Level == Fault {
			faulty, stoppedBy[check.Part] = append(faulty, check.Part), check.Part
		}
		fmt.Fprintf(out, "%-8s %-18s %s\n", finding.Level, check.Part, strings.Join(strings.Fields(finding.Text), " "))
	}
	if len(faulty) > 0 {
		return fmt.Errorf("at fault: %s", strings.Join(faulty, ", "))
	}
	return nil
}

func (c Check) try(ctx context.Context) Finding {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	return c.Try(ctx)
}
