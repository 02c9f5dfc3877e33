package team

import (
	"cmp"
	"iter"
	"slices"
	"time"

	"example.com/brownfield/solvers/vpr/internal/work"
)

// A turn is half of the work that a task has had so far, within these limits.
// So an easy problem ends within a few short turns, and the switches of a long
// run, every ten milliseconds or so, cost nothing that shows.
const shortestTurn, longestTurn = 0.05 * work.Million, 3 * work.Million

// schedule is one call of [Team.Run].
type schedule struct {
	*Team
	waiting []Task
	active  []*Worker
	ended   map[string]bool // names of which some copy has ended, so that another is no use
	back    chan *Worker    // those whose turn is over
	running int
	used    float64 // steps
}

// Run shares the cores among tasks until they have ended, the incumbent is
// proven, or the time or the work is spent. Each task is a coroutine, and the
// one that has had least for its weight goes next: stride scheduling
// (Waldspurger and Weihl, 1995).
//
// Against the clock, all tasks work on the one incumbent. Under a work budget
// they take their turns in batches, each on a copy of it, and the copies are
// merged between batches in a fixed order. Timing then changes nothing.
func (t *Team) Run(tasks ...Task) {
	if len(tasks) == 1 && (!tasks[0].Copies || t.Width() == 1) && !t.spent() {
		t.Do(tasks[0])
		return
	}
	s := &schedule{Team: t, waiting: slices.Clone(tasks), ended: map[string]bool{}, back: make(chan *Worker, t.Width())}
	for s.admit(); len(s.active) > 0; s.admit() {
		batch := s.pick()
		for _, w := range batch {
			s.prepare(w, len(batch))
		}
		for _, w := range batch {
			if s.cores > 1 {
				go s.turn(w)
			} else {
				s.turn(w)
			}
		}
		if !s.budgeted {
			s.settle(<-s.back)
			continue
		}
		for range batch {
			<-s.back
		}
		for _, w := range batch {
			s.settle(w)
		}
	}
}

// stopping reports whether the tasks should wind up.
func (s *schedule) stopping() bool {
	return s.spent() || !slices.ContainsFunc(s.active, func(w *Worker) bool { return !w.task.Background }) &&
		!slices.ContainsFunc(s.waiting, func(t Task) bool { return !t.Background })
}

// admit starts the tasks that wait for nothing, and then copies for idle cores.
func (s *schedule) admit() {
	if s.stopping() {
		s.waiting = nil
		return
	}
	unfinished := func(name string) bool {
		return slices.ContainsFunc(s.active, func(w *Worker) bool { return w.task.Name == name }) ||
			slices.ContainsFunc(s.waiting, func(t Task) bool { return t.Name == name })
	}
	for i := 0; i < len(s.waiting); i++ {
		if task := s.waiting[i]; !slices.ContainsFunc(task.After, unfinished) {
			s.start(task)
			s.waiting = slices.Delete(s.waiting, i, i+1)
			i--
		}
	}
	for i := 0; i < len(s.active); i++ { // a copy joins the list, and is copied in its turn
		if task := s.active[i].task; task.Copies && !s.ended[task.Name] && s.claimed() < float64(s.Width()) {
			s.start(task)
		}
	}
}

// claimed returns the cores that the tasks would fill. One of low weight is not meant to fill its own.
func (s *schedule) claimed() (cores float64) {
	for _, w := range s.active {
		cores += min(1, w.weight())
	}
	return cores
}

func (s *schedule) start(task Task) {
	w := s.hire(task)
	if s.budgeted {
		w.real = newIncumbent(s.Best.grain, nil)
		w.Best = w.real
	}
	if len(s.active) > 0 { // it is owed nothing for the time before it
		w.pass = slices.MaxFunc(s.active, byPass).pass
	}
	s.active = append(s.active, w)
}

func (w *Worker) leading() bool { return w.stepsBefore < w.task.Lead }

func (w *Worker) weight() float64 {
	if w.leading() {
		return max(1, w.task.Weight)
	}
	return w.task.Weight
}

func byPass(a, b *Worker) int { return cmp.Compare(a.pass, b.pass) }

// pick returns the workers for the idle cores.
func (s *schedule) pick() []*Worker {
	idle := slices.DeleteFunc(slices.Clone(s.active), func(w *Worker) bool { return w.running })
	slices.SortStableFunc(idle, byPass)
	return idle[:min(len(idle), s.Width()-s.running)]
}

// prepare tells a worker of its turn, which so many start together.
func (s *schedule) prepare(w *Worker, batch int) {
	total, busy := 0.0, float64(min(s.Width(), len(s.active)))
	for _, other := range s.active {
		total += other.weight()
	}
	w.share = min(1, busy*w.weight()/total)
	if len(s.active) <= s.Width() {
		w.share = 1
	}
	turn := min(max(w.used/2, shortestTurn), longestTurn)
	if s.budgeted {
		w.real.learn(s.Best)
		turn = min(max(s.used/2, shortestTurn), longestTurn, s.left/float64(batch)) // alike, so that no core waits
	}
	w.turnEnds, w.budget = w.used+turn, w.used+s.left*w.share/busy
	w.stepsBefore, w.secondsBefore = w.used, w.stats.Seconds
	w.dismissed = s.stopping()
	w.running = true
	s.running++
}

// turn runs a worker until it yields or ends.
func (s *schedule) turn(w *Worker) {
	if w.resume == nil && !w.dismissed {
		w.resume, _ = iter.Pull(func(yield func(struct{}) bool) { // it always runs to its end
			w.yield = yield
			w.task.Run(w)
		})
	}
	w.ended = true
	if w.resume != nil {
		w.turnBegan = time.Now()
		_, more := w.resume()
		w.stats.Seconds += time.Since(w.turnBegan).Seconds()
		w.ended = !more
	}
	s.back <- w
}

// settle books a turn that is over.
func (s *schedule) settle(w *Worker) {
	steps, had := w.used-w.stepsBefore, w.stats.Seconds-w.secondsBefore
	if s.budgeted {
		s.Best.learn(w.real)
		had = steps
	}
	s.left -= steps
	s.used += steps
	w.running = false
	if !w.leading() {
		w.pass += had / w.task.Weight
	}
	s.running--
	if w.ended {
		s.ended[w.task.Name] = true
		s.active = slices.DeleteFunc(s.active, func(other *Worker) bool { return other == w })
	}
	// One that had a core to itself is not owed the time that it could not use.
	if len(s.active) <= s.Width() {
		for _, other := range s.active {
			other.pass = 0
		}
	}
}
