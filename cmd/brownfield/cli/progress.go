package cli

import (
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"example.com/brownfield/experiments"
	"example.com/brownfield/internal/answer"
)

func onTerminal() bool { return term.IsTerminal(int(os.Stderr.Fd())) }

// showProgress connects a run to the screen: a bar on a terminal, and plain
// lines elsewhere. It draws only when called, never during a timed run. The
// result clears the bar.
func showProgress(s *experiments.Settings) (finish func()) {
	var bar *progressbar.ProgressBar
	terminal, last, lastStage := onTerminal(), time.Now(), ""
	finish = func() {
		if bar != nil {
			_ = bar.Clear() // a bar that cannot be drawn is no reason to stop
		}
	}
	s.Stdout, s.Notify = os.Stdout, note
	s.Progress = func(stage string, done, total int) {
		switch {
		case !terminal && (stage != lastStage || done == total || time.Since(last) > 10*time.Second):
			note(fmt.Sprintf("%s: %d of %d runs", stage, done, total))
		case terminal && done == total:
			finish()
		case terminal && time.Since(last) > 100*time.Millisecond:
			if bar == nil {
				bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetWidth(20),
					progressbar.OptionShowCount(), progressbar.OptionSetPredictTime(false))
			}
			bar.Describe(stage)
			_ = bar.Set(done)
		default:
			return
		}
		last, lastStage = time.Now(), stage
	}
	return finish
}

// showSearch shows a solver's best cost and gap as they improve, until stop is called.
func showSearch() (report func(cost, bound float64), stop func()) {
	var lock sync.Mutex
	var line, shown string
	start, done, every, format := time.Now(), make(chan struct{}), time.Second, "%5.1f s  %s\n"
	if onTerminal() {
		every, format = 200*time.Millisecond, "\r\x1b[K%5.1f s  %s"
	}
	var group sync.WaitGroup
	group.Go(func() {
		for {
			select {
			case <-done:
				return
			case <-time.After(every):
			}
			lock.Lock()
			if line != "" && (line != shown || onTerminal()) {
				shown = line
				fmt.Fprintf(os.Stderr, format, time.Since(start).Seconds(), line)
			}
			lock.Unlock()
		}
	})
	report = func(cost, bound float64) {
		lock.Lock()
		defer lock.Unlock()
		line = fmt.Sprintf("best %s, gap %.2f%%", answer.Amount(cost), 100*(cost-bound)/max(cost, 1e-300))
	}
	return report, func() {
		close(done)
		if group.Wait(); shown != "" && onTerminal() {
			fmt.Fprint(os.Stderr, "\r\x1b[K")
		}
	}
}
