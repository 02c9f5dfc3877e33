package bound

import "example.com/brownfield/solvers/vpr/internal/problem"

const (
	// maxLeanings limits nodes × hinges. Each takes 72 bytes, and with more, no run has time for enough passes.
	maxLeanings = 1_000_000
	// leanRate is how far a leaning moves when a demand of its node's mean size pays a whole drop.
	// Longer steps end further from the best bound, and shorter ones get there later.
	leanRate = 0.03
	// firstLeaning favours the direction that leads away from the node.
	firstLeaning = 0.9
)

// trees strengthens [Charges]. Some optimum routes on shortest paths without
// ties, so the paths from one node form a tree, and cross each link in one direction
// only. A fee is therefore booked to either end of its demand, by direction, and
// in place of all fees, hinge h owes only
//
//	Σ_n max(fees booked to node n one way, those the other way)
//
// These are the forcing constraints of Balakrishnan, Magnanti and Wong (1989).
// Without them, a ring can be half open all round. In the primal, node n has a
// leaning θ, and its demands have the capacity θ·z one way and (1 − θ)·z the other.
type trees struct {
	hinges  int
	leaning []float64 // by node and hinge: θ for leaving the node along the link's own direction
	rate    []float64 // by node
}

func newTrees(p *problem.Problem, groups [][]transfer, first []int32, dist [][]float64) *trees {
	t := &trees{hinges: int(first[len(first)-1]), rate: make([]float64, len(dist))}
	traffic := make([]float64, len(dist))
	for _, group := range groups {
		for _, n := range []int32{group[0].from, group[0].to} {
			t.rate[n] += leanRate
			for _, d := range group {
				traffic[n] += d.bandwidth
			}
		}
	}
	for n, from := range dist {
		t.rate[n] /= traffic[n]
		for e, l := range p.Instance.Links {
			leaning := 0.5
			if from[l.From] < from[l.To] {
				leaning = firstLeaning
			} else if from[l.From] > from[l.To] {
				leaning = 1 - firstLeaning
			}
			for range first[e+1] - first[e] {
				t.leaning = append(t.leaning, leaning)
			}
		}
	}
	return t
}

// accounts returns their number: one for each leaning and direction.
func (t *trees) accounts() int { return 2 * len(t.leaning) }

// limit sets a demand's capacities. It leaves its source, and its reverse leaves its target.
func (t *trees) limit(capacity [][2]int32, opening []float64, d transfer) {
	source, target := t.leaning[int(d.from)*t.hinges:], t.leaning[int(d.to)*t.hinges:]
	for h, z := range opening {
		along, against := source[h], target[h]
		if along+against > 1 {
			along, against = 1-against, 1-along
		}
		capacity[h] = [2]int32{int32(z * along * wholeFlow), int32(z * against * wholeFlow)}
	}
}

// pay books a payment, in units of the hinge's drop, to the end that allowed the
// demand less, and leans that end its way. It returns the account, and the share of the opening that the demand had.
func (t *trees) pay(h int32, direction int, d transfer, amount float64) (account int, share float64) {
	along, against := d.from, d.to // the ends that the demand leaves along the link's direction, and against it
	if direction == 1 {
		along, against = against, along
	}
	i, j := int(along)*t.hinges+int(h), int(against)*t.hinges+int(h)
	if t.leaning[i]+t.leaning[j] < 1 {
		share = t.leaning[i]
		t.leaning[i] = min(1, share+t.rate[along]*amount)
		return 2 * i, share
	}
	share = 1 - t.leaning[j]
	t.leaning[j] = max(0, t.leaning[j]-t.rate[against]*amount)
	return 2*j + 1, share
}

// owed returns what each hinge owes, from the accounts.
func (t *trees) owed(paid []float64) []float64 {
	owed := make([]float64, t.hinges)
	for i := range t.leaning {
		owed[i%t.hinges] += max(paid[2*i], paid[2*i+1])
	}
	return owed
}
