// Package terminal draws what commands show: tables and progress.
package terminal

import (
	"fmt"
	"io"
	"os"
	"strings"
	"text/tabwriter"
	"time"

	"golang.org/x/term"
)

// Is reports whether a person is looking at the stream.
func Is(stream *os.File) bool { return term.IsTerminal(int(stream.Fd())) }

// Table prints a line for each item, under a header whose columns are separated by tabs.
func Table[T any](out io.Writer, header string, items []T, cells func(T) []any) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, header)
	for _, item := range items {
		var line []string
		for _, cell := range cells(item) {
			line = append(line, fmt.Sprint(cell))
		}
		fmt.Fprintln(table, strings.Join(line, "\t"))
	}
	return table.Flush()
}

// Time is a table's cell for a time that may be missing.
func Time(at *time.Time) string {
	if at == nil {
		return "-"
	}
	return at.UTC().Format(time.RFC3339)
}
