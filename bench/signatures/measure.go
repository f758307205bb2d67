package main

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/dohovir/dohovir/internal/testkit/bouncycastle"
)

// contest is one line of the report.
type contest struct {
	name string
	jobs []job
	// unitsPerJob is 1 where jobs are counted, or a job's size in megabytes.
	unitsPerJob float64
}

// job is the same piece of work for both sides.
type job struct {
	ours    func() bool // reports whether it got the right answer
	request string
	answer  string
}

type schedule struct {
	warmUp, turn time.Duration
	rounds       int
}

// result has a figure from every round, each list sorted.
type result struct{ ours, theirs, ratios []float64 }

func median(sorted []float64) float64 { return sorted[len(sorted)/2] }

func (s schedule) measure(c contest, peer *bouncycastle.Peer) (result, error) {
	if err := c.queue(peer); err != nil {
		return result{}, err
	}
	var r result
	for round := range 1 + s.rounds {
		theirTurn := s.turn
		if round == 0 {
			theirTurn = s.warmUp
		}
		theirs, theirErr := c.theirRate(peer, theirTurn)
		ours, ourErr := c.ourRate(s.turn)
		if err := errors.Join(theirErr, ourErr); err != nil {
			return result{}, err
		}
		if round > 0 {
			r.ours, r.theirs, r.ratios = append(r.ours, ours), append(r.theirs, theirs), append(r.ratios, ours/theirs)
		}
	}
	slices.Sort(r.ours)
	slices.Sort(r.theirs)
	slices.Sort(r.ratios)
	return r, nil
}

// queue hands the jobs to the peer and checks its answers.
func (c contest) queue(peer *bouncycastle.Peer) error {
	if _, err := peer.Ask("clear"); err != nil {
		return err
	}
	for _, j := range c.jobs {
		answer, err := peer.Ask("queue " + j.request)
		if err != nil {
			return err
		}
		if answer != j.answer {
			return fmt.Errorf("the answer from Bouncy Castle is %s, not %s", answer, j.answer)
		}
	}
	return nil
}

// theirRate counts only the working thread, so Java's garbage collection is free.
func (c contest) theirRate(peer *bouncycastle.Peer, budget time.Duration) (float64, error) {
	answer, err := peer.Ask(fmt.Sprintf("time %d", budget))
	if err != nil {
		return 0, err
	}
	var runs int
	var spent time.Duration
	if _, err := fmt.Sscan(answer, &runs, &spent); err != nil {
		return 0, fmt.Errorf("read the timing %q: %w", answer, err)
	}
	return c.rate(runs, spent), nil
}

// ourRate counts the whole process, garbage collection included.
func (c contest) ourRate(budget time.Duration) (float64, error) {
	start := cpuTime()
	for runs := len(c.jobs); ; runs += len(c.jobs) {
		for _, j := range c.jobs {
			if !j.ours() {
				return 0, errors.New("our answer is wrong")
			}
		}
		if spent := cpuTime() - start; spent >= budget {
			return c.rate(runs, spent), nil
		}
	}
}

func (c contest) rate(runs int, spent time.Duration) float64 {
	return c.unitsPerJob * float64(runs) / spent.Seconds()
}
