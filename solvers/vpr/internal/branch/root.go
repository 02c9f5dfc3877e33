package branch

import "example.com/brownfield/solvers/vpr/internal/master"

// stage is how far the rounds of cuts have come. Each stage makes the program
// larger and slower to solve, so the cheap bounds are there first.
type stage int

const (
	purchaseCuts stage = iota // cuts on the purchase alone
	spareRows                 // and the rows of shared protection
	linkCuts                  // and cuts on the demands of single links
	finished
)

// root is the state of the rounds of cuts before any branching.
type root struct {
	stage  stage
	bounds []float64 // after each round
	since  int       // the first round of the stage
}

// cut goes on with the rounds, through all stages or all but the last.
func (root *root) cut(r *relaxation, j *job, all bool) {
	end := linkCuts
	if all {
		end = finished
	}
	for root.stage < end && j.going() {
		r.enter(nil)
		result := r.Solve(master.Goal{Cutoff: j.cutoff(), Gap: root.gap()}, j)
		j.raise(result.Bound)
		if !j.going() {
			return
		}
		root.bounds = append(root.bounds, max(root.last(), result.Bound))
		if result.Solved && !r.CutsOnly && len(root.bounds) == 1 {
			j.offer(r.Flows())
		}
		if !result.Solved || root.stalled(r, j.cutoff()) || root.addCuts(r, j) == 0 {
			root.advance(r)
		}
		if root.stage == finished && !r.CutsOnly && result.Solved && len(r.fractional()) == 0 {
			conclude(r, j)
		}
	}
}

// conclude solves a root whose purchase is whole to the last digit, which may
// be a proof. With convex curves and split routing it always is.
func conclude(r *relaxation, j *job) {
	result := r.Solve(master.Goal{Cutoff: j.cutoff(), Exact: true}, j)
	if result.Solved {
		j.offer(r.Flows())
	}
	j.raise(result.Bound)
}

func (root *root) advance(r *relaxation) {
	if r.CutsOnly {
		root.stage = finished
		return
	}
	root.stage++
	root.since = len(root.bounds)
	if root.stage == spareRows && !r.ReserveSpare() {
		root.stage++
	}
}

func (root *root) last() float64 {
	if len(root.bounds) == 0 {
		return 0
	}
	return root.bounds[len(root.bounds)-1]
}

// gap returns how close to its optimum a round must come. Its solution only
// guides the next cuts, so while they gain much it need not be close.
func (root *root) gap() float64 {
	const ofBound, ofGain = 1e-4, 0.1
	gain := ofGain * root.last() // a guess, until there are two rounds
	if rounds := len(root.bounds); rounds > 1 {
		gain = root.last() - root.bounds[rounds-2]
	}
	return max(ofBound*root.last(), ofGain*gain)
}

// stalled reports whether the stage's last rounds have gained too little, of the
// gap or of what all rounds have gained.
func (root *root) stalled(r *relaxation, cutoff float64) bool {
	const leastGain = 0.02 // below it, branching gains more for the same work
	rounds := 3
	if r.CutsOnly { // whose rounds are quick and uneven
		rounds = 12
	}
	if len(root.bounds)-root.since <= rounds {
		return false
	}
	gain := root.last() - root.bounds[len(root.bounds)-1-rounds]
	return gain <= leastGain*min(cutoff-root.last(), root.last()-root.bounds[0])
}

// addCuts turns to the dearer kinds of cut as the cheaper ones run out.
func (root *root) addCuts(r *relaxation, j *job) int {
	nodes := len(r.program.Problem.Out)
	added := r.CutNetwork(min(nodes, rootTries), j)
	if added < nodes/2 {
		added += r.CutZeroHalf(j)
	}
	if root.stage == linkCuts {
		added += r.CutLinks(j)
	}
	return added
}
