package draft

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
)

// Statistic turns the samples of one pair of nodes into the traffic to design for.
type Statistic struct {
	name    string  // "percentile", "mean", "sum" or "at"
	percent float64 // of a percentile; the peak is 100
	stamp   string  // for "at"
}

// ParseStatistic reads peak, mean, sum, a percentile such as 95% or p95, or at:STAMP.
func ParseStatistic(word string) (*Statistic, error) {
	if stamp, found := strings.CutPrefix(word, "at:"); found {
		return &Statistic{name: "at", stamp: stamp}, nil
	}
	switch word {
	case "peak", "max":
		return &Statistic{name: "percentile", percent: 100}, nil
	case "mean", "sum":
		return &Statistic{name: word}, nil
	}
	percent, err := quantity.Plain(strings.TrimSuffix(strings.TrimPrefix(word, "p"), "%"))
	if err != nil || percent < 1 || percent > 100 {
		return nil, errors.New("want peak, mean, sum, a percentile such as 95%, or at:STAMP")
	}
	return &Statistic{name: "percentile", percent: percent}, nil
}

// of takes a percentile by nearest rank, so that it is one of the values.
func (s *Statistic) of(values []float64) float64 {
	if s.name == "percentile" {
		slices.Sort(values)
		const roundoff = 1e-14 // or 64.4% of 250 would be a little over 161
		return values[int(math.Ceil(s.percent*float64(len(values))/100*(1-roundoff)))-1]
	}
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	if s.name == "mean" {
		return sum / float64(len(values))
	}
	return sum
}

// Series collects demands that have time stamps.
type Series struct {
	// Complete says that a pair has no traffic at a stamp where it is not listed, as in a matrix.
	Complete bool

	samples []sample
	pairs   map[[2]int]int32
	demands []network.Demand // by pair, in the order of their first samples
	hops    []int            // by pair
	stamps  words
	names   words // of the demands, where a pair has several
}

// words numbers the texts that it is given.
type words map[string]int32

func (w *words) number(text string) int32 {
	n, known := (*w)[text]
	if *w == nil {
		*w = words{}
	}
	if !known {
		n = int32(len(*w))
		(*w)[strings.Clone(text)] = n
	}
	return n
}

type sample struct {
	pair, stamp, name int32
	bandwidth         float64
}

// AddStamp adds a time that may have no samples.
func (s *Series) AddStamp(stamp string) { s.stamps.number(stamp) }

// Add adds a sample with its hop limit. Samples of one pair that have different names are of different demands.
func (s *Series) Add(stamp, name string, demand network.Demand, hops int) error {
	if s.pairs == nil {
		s.pairs = map[[2]int]int32{}
	}
	ends := [2]int{demand.From, demand.To}
	pair, known := s.pairs[ends]
	switch {
	case len(s.samples) == limit.Lines:
		return limit.Exceeded("samples", limit.Lines)
	case !known && len(s.demands) == limit.Demands:
		return limit.Exceeded("demands", limit.Demands)
	case !known:
		pair = int32(len(s.demands))
		s.pairs[ends] = pair
		s.demands, s.hops = append(s.demands, demand), append(s.hops, hops)
	}
	s.samples = append(s.samples, sample{pair, s.stamps.number(stamp), s.names.number(name), demand.Bandwidth})
	return nil
}

// Finish adds the demands to a draft: one for each pair, by the option's
// statistic. Without the option no pair may occur at two stamps. What names
// the stamps in a message.
func (s *Series) Finish(d *Draft, what string) error {
	statistic := d.Settings.Series
	if statistic == nil {
		return s.addEach(d, what)
	}
	d.Settings.SeriesFound = true
	if statistic.name == "at" {
		stamp, known := s.stamps[statistic.stamp]
		if !known {
			return fmt.Errorf("--series: %s has no time stamp %.40q%s", what, statistic.stamp, text.Suggest(statistic.stamp, slices.Sorted(maps.Keys(s.stamps))))
		}
		s.samples = slices.DeleteFunc(s.samples, func(x sample) bool { return x.stamp != stamp })
		return s.addEach(d, what)
	}
	slices.SortStableFunc(s.samples, func(a, b sample) int { return int(cmp.Or(a.pair-b.pair, a.stamp-b.stamp, a.name-b.name)) })
	var values []float64
	for i, x := range s.samples {
		together := len(values) > 0 && x.stamp == s.samples[i-1].stamp
		if together && x.name == s.samples[i-1].name && !s.Complete {
			if together = d.Settings.Duplicates != "samples"; d.Settings.Duplicates == "" && statistic.name != "sum" {
				return s.repeated(d, x, "add the rows up with --duplicates add, or, if the clocks went back, keep them apart with --duplicates samples")
			}
		}
		if !together {
			values = append(values, 0)
		}
		values[len(values)-1] += x.bandwidth
		if i+1 < len(s.samples) && s.samples[i+1].pair == x.pair {
			continue
		}
		if s.Complete {
			values = append(values, make([]float64, len(s.stamps)-len(values))...)
		}
		if err := s.add(d, x.pair, statistic.of(values)); err != nil {
			return err
		}
		values = values[:0]
	}
	return nil
}

func (s *Series) addEach(d *Draft, what string) error {
	var doubt *sample
	first, seen := slices.Repeat([]int32{-1}, len(s.demands)), map[sample]bool{}
	for _, x := range s.samples {
		key := sample{x.pair, x.stamp, x.name, 0}
		if seen[key] && !s.Complete && d.Settings.Duplicates != "add" {
			if len(s.stamps) > 1 {
				return s.repeated(d, x, "add the rows up with --duplicates add, or, if the clocks went back, give --duplicates samples and --series peak")
			}
			doubt = cmp.Or(doubt, &x)
		}
		seen[key] = true
		if demand := s.demands[x.pair]; first[x.pair] >= 0 && first[x.pair] != x.stamp {
			return fmt.Errorf("the demands are a time series: %s has %d time stamps, and the traffic from %.80q to %.80q is given for several; "+
				"design for one with --series peak, --series 95%%, --series mean or --series at:STAMP, add them up with --series sum, "+
				"or set a column that is no time aside with --columns unused=NAME",
				what, len(s.stamps), d.In.Nodes[demand.From].Name, d.In.Nodes[demand.To].Name)
		}
		first[x.pair] = x.stamp
		if err := s.add(d, x.pair, x.bandwidth); err != nil {
			return err
		}
	}
	if doubt != nil {
		d.Warn("%v", s.repeated(d, *doubt, "the table has no other time, so each row counts as a demand; --duplicates add says so"))
	}
	return nil
}

// repeated describes a second sample of one demand at one time.
func (s *Series) repeated(d *Draft, x sample, advice string) error {
	demand, when := s.demands[x.pair], ""
	for stamp, n := range s.stamps {
		if n == x.stamp {
			when = stamp
		}
	}
	return fmt.Errorf("the traffic from %.80q to %.80q is given more than once at %.40q: %s", d.In.Nodes[demand.From].Name, d.In.Nodes[demand.To].Name, when, advice)
}

func (s *Series) add(d *Draft, pair int32, bandwidth float64) error {
	demand := s.demands[pair]
	demand.Bandwidth = bandwidth
	return d.AddDemand(demand, s.hops[pair])
}
