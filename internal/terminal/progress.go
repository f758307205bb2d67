package terminal

import (
	"context"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
)

// Progress draws one bar at a time on standard error, if that is a terminal.
type Progress struct {
	step string
	bar  *progressbar.ProgressBar
}

// Show starts a new bar for each step. A total of -1 is unknown.
func (p *Progress) Show(step string, done, total int) {
	if !Is(os.Stderr) {
		return
	}
	if step != p.step {
		p.Clear()
		p.step, p.bar = step, progressbar.NewOptions(total, progressbar.OptionSetDescription(step), progressbar.OptionSetWriter(os.Stderr),
			progressbar.OptionShowCount(), progressbar.OptionClearOnFinish(), progressbar.OptionSetPredictTime(total > 0))
	}
	_ = p.bar.Set(done)
}

// Clear takes the bar away.
func (p *Progress) Clear() {
	if p.bar != nil {
		_ = p.bar.Finish()
	}
}

// Countdown draws how the work that is left dwindles, until stop is called.
func Countdown(ctx context.Context, step string, left func(context.Context) (int, error)) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan struct{})
	go func() {
		defer close(done)
		var progress Progress
		defer progress.Clear()
		for total := 0; Is(os.Stderr) && ctx.Err() == nil; time.Sleep(500 * time.Millisecond) {
			count, err := left(ctx)
			if total = max(total, count); err == nil && total > 0 {
				progress.Show(step, total-count, total)
			}
		}
	}()
	return func() {
		cancel()
		<-done
	}
}
