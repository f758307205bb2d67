package main

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"text/tabwriter"
	"time"
)

func timed(work func()) time.Duration {
	began := time.Now()
	work()
	return time.Since(began)
}

// share has the clients do count jobs, each taking the next as it finishes one, and returns how long each job took.
func share(clients, count int, job func(i int)) []time.Duration {
	took := make([]time.Duration, count)
	var next atomic.Int64
	var group sync.WaitGroup
	for range clients {
		group.Go(func() {
			for i := int(next.Add(1) - 1); i < count; i = int(next.Add(1) - 1) {
				took[i] = timed(func() { job(i) })
			}
		})
	}
	group.Wait()
	return took
}

// inTurn is the sides in an order that moves on with each turn, so that none always follows the same one.
func inTurn[T any](turn int, sides ...T) []T {
	first := turn % len(sides)
	return slices.Concat(sides[first:], sides[:first])
}

func percentile[T cmp.Ordered](values []T, percent float64) T {
	rank := int(math.Ceil(percent / 100 * float64(len(values))))
	return slices.Sorted(slices.Values(values))[rank-1]
}

func median[T cmp.Ordered](values []T) T { return percentile(values, 50) }

func ratio[T ~int | ~int64](a, b T) float64 { return float64(a) / float64(b) }

func ms(d time.Duration) float64 { return d.Seconds() * 1000 }

// table prints rows whose cells are separated by " | ".
type table struct{ writer *tabwriter.Writer }

func newTable(headings string, args ...any) table {
	t := table{tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)}
	t.row(headings, args...)
	return t
}

func (t table) row(format string, args ...any) {
	fmt.Fprintln(t.writer, strings.ReplaceAll(fmt.Sprintf(format, args...), " | ", "\t"))
}

func (t table) print() {
	check(t.writer.Flush())
	fmt.Println()
}
