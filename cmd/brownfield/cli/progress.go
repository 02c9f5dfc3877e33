package cli

import (
	"fmt"
	"math"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"example.com/brownfield/experiments"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/plan"
)

// A terminal is redrawn as fast as anyone reads. A log gets few lines.
const (
	redrawEvery     = 200 * time.Millisecond
	searchLineEvery = time.Second
	runsLineEvery   = 10 * time.Second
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
		case !terminal && (stage != lastStage || done == total || time.Since(last) > runsLineEvery):
			note(fmt.Sprintf("%s: %d of %d runs", stage, done, total))
		case terminal && done == total:
			finish()
		case terminal && time.Since(last) > redrawEvery:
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

// searchDisplay shows a solver's best cost and gap as they improve.
type searchDisplay struct {
	lock  sync.Mutex
	line  string
	done  chan struct{}
	group sync.WaitGroup
}

// showSearch starts a display, which runs until it is stopped.
func showSearch() *searchDisplay {
	d := &searchDisplay{done: make(chan struct{})}
	d.group.Go(d.run)
	return d
}

// showTask starts a display of one line, for work that reports no progress.
func showTask(task string) *searchDisplay {
	d := showSearch()
	d.update(plan.Progress{Task: task})
	return d
}

func (d *searchDisplay) update(p plan.Progress) {
	line := "best " + table.Amount(p.Cost)
	if !math.IsNaN(p.Gap) {
		line += fmt.Sprintf(", gap %.2f%%", 100*p.Gap)
	}
	if p.Task != "" { // its costs are not the plan's
		line = p.Task
	}
	d.lock.Lock()
	defer d.lock.Unlock()
	d.line = line
}

func (d *searchDisplay) stop() {
	close(d.done)
	d.group.Wait()
}

func (d *searchDisplay) run() {
	const clearLine = "\r\x1b[K"
	start, terminal, shown := time.Now(), onTerminal(), ""
	every, format := searchLineEvery, "%5.1f s  %s\n"
	if terminal {
		every, format = redrawEvery, clearLine+"%5.1f s  %s"
	}
	for {
		select {
		case <-d.done:
			if terminal && shown != "" {
				fmt.Fprint(os.Stderr, clearLine)
			}
			return
		case <-time.After(every):
		}
		d.lock.Lock()
		line := d.line
		d.lock.Unlock()
		if line != "" && (line != shown || terminal) {
			shown = line
			fmt.Fprintf(os.Stderr, format, time.Since(start).Seconds(), line)
		}
	}
}
