package main

import (
	"bytes"
	"errors"
	"net/http"
	"time"

	"github.com/dohovir/dohovir/models"
)

// pdf downloads the contracts of two pharmacy chains. Each download has a fresh process, whose peak memory is then its own.
func (b *bench) pdf() {
	s := b.newSite()
	serve, worker := s.serve(), s.work()
	type side struct {
		divisions int
		path      string
		took, cpu []time.Duration
		peakMB    float64
	}
	small, large := &side{divisions: b.Divisions / 10}, &side{divisions: b.Divisions}
	for _, side := range []*side{small, large} {
		side.path = "/api/contracts/" + s.newChain(side.divisions).NewRequest().Reach(models.RequestSigned).Contract.ID.String() + "/pdf"
	}
	serve.stop()
	worker.stop()

	for number := range b.Rounds {
		for _, side := range inTurn(number, small, large) {
			serve := s.serve()
			before := cpuTime(serve.Process.Pid)
			side.took = append(side.took, timed(func() {
				if !bytes.HasPrefix(s.Official.Call(http.MethodGet, side.path, nil).OK().Body, []byte("%PDF")) {
					check(errors.New("the reply is not a PDF"))
				}
			}))
			side.cpu, side.peakMB = append(side.cpu, cpuTime(serve.Process.Pid)-before), max(side.peakMB, serve.peakMB())
			serve.stop()
		}
	}

	report := newTable("divisions | ms | CPU ms | peak MB")
	for _, side := range []*side{small, large} {
		report.row("%d | %.0f | %.0f | %.0f", side.divisions, ms(median(side.took)), ms(median(side.cpu)), side.peakMB)
	}
	report.print()
	b.conclude("pdf_large_vs_small", ratio(median(large.cpu), median(small.cpu)))
	b.conclude("pdf_extra_mb", large.peakMB-small.peakMB)
}
