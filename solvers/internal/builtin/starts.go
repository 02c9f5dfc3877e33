package builtin

import (
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

// Case is the parameter that [Restarts] reads.
var Case = solvers.Param{
	Name:    "case",
	Default: "1",
	Min:     1,
	Max:     5,
	Integer: true,
	Help:    "method A, then 0, 10, 20, 50 or 100 starts by method B",
}

// Restarts returns the number of method B starts in the case that the options
// ask for (§3.7.1 and §4.6.1).
func Restarts(opt solvers.Options) int { return [...]int{0, 10, 20, 50, 100}[opt.Int("case")-1] }

// Draw is the parameter that settles what "randomly between d0 and d1" means.
var Draw = solvers.Param{
	Name:    "draw",
	Default: "coin",
	Choices: []string{"coin", "interval", "crand"},
	Help:    "method B takes one of the slopes, any number between the first and the last, or the slope that C's rand() picks after srand(k) for start k",
}

// Starts draws the starts of method B, one after the other.
type Starts struct {
	draw   string
	random *rng.Rand
	drawn  uint32
}

// NewStarts returns the starts that the parameter [Draw] asks for.
func NewStarts(opt solvers.Options, random *rng.Rand) *Starts {
	return &Starts{draw: opt.Text("draw"), random: random}
}

// Next gives each link its slope in the next start. With crand, start k is the
// same whatever the seed.
func (s *Starts) Next(links []network.Link, slopes []float64) {
	s.drawn++
	if s.draw == "crand" {
		state := cRand(s.drawn) // srand(k)
		for i := range links {
			own := links[i].Slopes
			slopes[i] = own[state.next()*len(own)/cRandValues]
		}
		return
	}
	interval := s.draw == "interval"
	for i := range links {
		slopes[i] = MethodB(&links[i], interval, s.random)
	}
}

// MethodB returns one of a link's slopes at random, or with interval any number between the first and the last.
func MethodB(l *network.Link, interval bool, r *rng.Rand) float64 {
	if interval {
		return r.Between(l.Slopes[0], l.Slopes[len(l.Slopes)-1])
	}
	return l.Slopes[r.Intn(len(l.Slopes))]
}

// cRand is the state of the sample rand() in the C standard.
type cRand uint32

// cRandValues is its RAND_MAX + 1.
const cRandValues = 32768

func (state *cRand) next() int {
	*state = *state*1103515245 + 12345
	return int(*state / 65536 % cRandValues)
}
