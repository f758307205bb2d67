package main

import (
	"fmt"
	"os"
	"text/tabwriter"
	"time"

	"golang.org/x/term"
)

// printTable prints a line for each item, under a header whose columns are separated by tabs.
func printTable[T any](header string, items []T, cells func(T) []any) error {
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprint(table, header)
	for _, item := range items {
		separator := "\n"
		for _, cell := range cells(item) {
			fmt.Fprintf(table, "%s%v", separator, cell)
			separator = "\t"
		}
	}
	fmt.Fprintln(table)
	return table.Flush()
}

func timeCell(at *time.Time) string {
	if at == nil {
		return "-"
	}
	return at.UTC().Format(time.RFC3339)
}

func onTerminal(stream *os.File) bool { return term.IsTerminal(int(stream.Fd())) }
