package runner

import (
	"cmp"
	"encoding/binary"
	"math"
	"strconv"

	"github.com/cespare/xxhash/v2"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
)

func (e *Experiment) instanceSeed(nodes, pattern int) uint64 {
	return rng.Derive(e.seed, cmp.Or(e.Stream, e.Name), strconv.Itoa(nodes), strconv.Itoa(pattern))
}

// origin identifies an instance without generating it.
func (e *Experiment) origin(i int) uint64 {
	if i >= e.generated() {
		return rng.Derive(0, e.Files[i-e.generated()].Instance)
	}
	return rng.Derive(e.instanceSeed(e.Nodes[i/e.Patterns], i%e.Patterns+1), e.source)
}

// seedBits keeps a seed within a signed 32-bit integer.
const seedBits = 31

// identify returns a run's seed, small enough for any language's generator, and
// its key: a hash of all that decides its result. That of an optimum leaves out the code and the time limit, which [Plan.place] weighs.
func (e *Experiment) identify(at slot) (seed uint64, key string) {
	s, limit := e.entry(at)
	origin := e.origin(at.instance)
	seed = rng.Derive(origin^e.seed, cmp.Or(s.Stream, s.Label), strconv.Itoa(max(at.run, 0)%e.Repeats)) >> (64 - seedBits)
	if at.run < 0 {
		return seed, hex(rng.Derive(origin, s.Settings))
	}
	return seed, hex(rng.Derive(origin, s.Label, s.Settings, s.Revision, strconv.FormatUint(seed, 10), limit.String()))
}

func hex(v uint64) string {
	var digits [16]byte
	for i := range digits {
		digits[i] = "0123456789abcdef"[v>>(60-4*i)&15]
	}
	return string(digits[:])
}

// digester hashes numbers, a bufferful at a time.
type digester struct {
	hash   xxhash.Digest
	buffer [512]byte // enough to spread the cost of a call to the hash
	used   int
}

func (d *digester) add(numbers ...float64) {
	for _, v := range numbers {
		binary.LittleEndian.PutUint64(d.buffer[d.used:], math.Float64bits(v))
		if d.used += 8; d.used == len(d.buffer) {
			d.flush()
		}
	}
}

func (d *digester) flush() {
	_, _ = d.hash.Write(d.buffer[:d.used]) // hashing cannot fail
	d.used = 0
}

// Digest hashes the numbers of an instance. Names and positions do not count.
// Stored records depend on it, so what the model gains is added only where it is used.
func Digest(in *network.Instance) string {
	var d digester
	d.hash.Reset()
	d.add(in.MaxDelay, in.PacketRate, float64(len(in.Nodes)), float64(len(in.Links)))
	for i := range in.Links {
		l := &in.Links[i]
		d.add(float64(l.From), float64(l.To), l.Flow, float64(len(l.Slopes)))
		d.add(l.Slopes...)
		d.add(l.Breakpoints...)
		if l.MaxCapacity != nil {
			d.add(-1, *l.MaxCapacity)
		}
	}
	for _, demand := range in.Demands {
		d.add(float64(demand.From), float64(demand.To), demand.Bandwidth)
	}
	if in.Features() != 0 {
		d.addPlanning(in)
		d.addOperations(in, in.Features())
	}
	if in.Problem == network.CD {
		d.addCircuits(in)
	}
	d.flush()
	return hex(d.hash.Sum64())
}

func (d *digester) addPlanning(in *network.Instance) {
	d.add(float64(in.Direction), float64(in.Protection), float64(in.Routing), in.Utilization())
	for k := range in.Demands {
		d.add(float64(in.HopLimit(k)))
	}
	for i := range in.Links {
		l := &in.Links[i]
		e := cmp.Or(l.Equipment, &network.Equipment{})
		d.add(bit(l.Modular()), bit(e.OneModule), e.Installed, e.InstalledCost, e.SetupCost, float64(len(e.Modules)))
		for _, m := range e.Modules {
			d.add(m.Capacity, m.Cost)
		}
		if len(e.Modules) > 0 && l.MaxCapacity != nil {
			d.add(-1) // earlier releases let modules exceed the limit, so their runs are of another problem
		}
	}
}

func (d *digester) addOperations(in *network.Instance, used network.Features) {
	if used&(network.FeatureGroupFailures|network.FeatureNodeFailures) != 0 {
		for _, f := range graph.Failures(in, in.Failures) {
			d.add(-1)
			for _, link := range f.Links {
				d.add(float64(link))
			}
		}
	}
	if used&network.FeatureLengthLimits != 0 {
		d.add(in.Lengths()...)
		d.add(in.MaxLengths...)
	}
	for k := 0; k < len(in.Demands) && used&network.FeatureMoveCosts != 0; k++ {
		d.add(in.MoveCost(k), float64(len(in.CurrentRoute(k))))
		for _, link := range in.CurrentRoute(k) {
			d.add(float64(link))
		}
	}
	if used&network.FeatureIGP != 0 {
		d.add(float64(in.MaxMetricChanges))
		for _, metric := range in.Metrics() {
			d.add(float64(metric))
		}
	}
}

func (d *digester) addCircuits(in *network.Instance) {
	for i := range in.Links {
		c := in.Links[i].Circuits
		d.add(c.Traffic, c.MaxBlocking, float64(len(c.Overflow)))
		for _, next := range c.Overflow {
			d.add(float64(next))
		}
	}
}

func bit(set bool) float64 {
	if set {
		return 1
	}
	return 0
}
