package draft

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/column"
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
	if word == "mean" || word == "sum" {
		return &Statistic{name: word}, nil
	}
	word = cmp.Or(map[string]string{"peak": "100", "max": "100"}[word], word)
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
	Named    bool // the names of the samples are the file's own
	complete bool
	samples  []sample
	pairs    map[[2]int]int32
	demands  []network.Demand // by pair, in the order of their first samples
	terms    []DemandTerms    // of the samples, which share them for as long as a pair's stay the same
	latest   []int32          // by pair: the terms of its last sample
	stamps   words
	names    words // of the demands, where a pair has several
}

// words numbers the texts that it is given.
type words map[string]int32

func (w words) number(text string) int32 {
	if _, known := w[text]; !known {
		w[strings.Clone(text)] = int32(len(w))
	}
	return w[text]
}

func (w words) text(number int32) string {
	texts := slices.Collect(maps.Keys(w))
	return texts[slices.IndexFunc(texts, func(text string) bool { return w[text] == number })]
}

type sample struct {
	pair, stamp, name int32
	terms             int32
	bandwidth         float64
}

// NewSeries returns an empty series. If it has a file for each time, a pair has no traffic where it is not listed.
func NewSeries(files ...string) *Series {
	s := &Series{complete: files != nil, pairs: map[[2]int]int32{}, stamps: words{}, names: words{}}
	for _, path := range files {
		s.stamps.number(filepath.Base(path))
	}
	return s
}

// Add adds a sample with its terms. Samples of one pair that have different names are of different demands.
func (s *Series) Add(stamp, name string, demand network.Demand, terms DemandTerms) error {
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
		s.demands, s.latest = append(s.demands, demand), append(s.latest, 0)
	}
	if !known || !terms.equal(s.terms[s.latest[pair]]) {
		s.latest[pair], s.terms = int32(len(s.terms)), append(s.terms, terms)
	}
	s.samples = append(s.samples, sample{pair, s.stamps.number(stamp), s.names.number(name), s.latest[pair], demand.Bandwidth})
	return nil
}

// Finish adds the demands to a draft: one for each pair, by the option's
// statistic. Without the option no demand may occur at two stamps. What names
// the stamps in a message.
func (s *Series) Finish(d *Draft, what string) (err error) {
	statistic := d.Settings.Series
	d.Settings.SeriesFound = true
	if statistic != nil && statistic.name == "at" {
		stamp, known := s.stamps[statistic.stamp]
		if !known {
			return fmt.Errorf("--series: %s has no time stamp %.40q%s", what, statistic.stamp, text.Suggest(statistic.stamp, slices.Sorted(maps.Keys(s.stamps))))
		}
		s.samples, statistic = slices.DeleteFunc(s.samples, func(x sample) bool { return x.stamp != stamp }), nil
	}
	for i := 0; statistic == nil && i < len(s.samples) && err == nil; i++ {
		err = s.add(d, s.samples[i], s.samples[i].bandwidth)
	}
	slices.SortStableFunc(s.samples, func(a, b sample) int {
		if statistic == nil { // the samples of one demand meet
			return int(cmp.Or(a.pair-b.pair, a.name-b.name, a.stamp-b.stamp))
		}
		return int(cmp.Or(a.pair-b.pair, a.stamp-b.stamp, a.name-b.name))
	})
	var values []float64
	var first sample // of the pair
	differed := false
	for i, x := range s.samples {
		if len(values) == 0 {
			first = x
		} else if statistic != nil && x.terms != first.terms && !differed {
			differed = true
			d.Warn("where the samples of a pair differ in their limits, routes or prices of a move, one sample's count for all, first for %s", s.describe(d, x))
		}
		together := len(values) > 0 && x.stamp == s.samples[i-1].stamp
		switch {
		case len(values) > 0 && !together && statistic == nil && s.Named && x.name != s.samples[i-1].name:
			d.Warn("demands of one pair that have different names all count, whatever their time in %s; --series takes them for samples", what)
		case len(values) > 0 && !together && statistic == nil:
			return fmt.Errorf("the demands are a time series: %s has %d time stamps, and %s is given for several; "+
				"design for one with --series peak, --series 95%%, --series mean or --series at:STAMP, add them up with --series sum, "+
				"or set a column that is no time aside with --columns unused=NAME", what, len(s.stamps), s.describe(d, x))
		case !together || x.name != s.samples[i-1].name || s.complete || d.Settings.Duplicates == "add" || statistic != nil && statistic.name == "sum":
		case statistic != nil && d.Settings.Duplicates == "samples":
			together = false
		case statistic == nil && len(s.stamps) == 1 && !column.HasClock(s.stamps.text(x.stamp)):
			d.Warn("%s has one time, %.40q, and some pair has several rows at that time, which all count; --duplicates add says so", what, s.stamps.text(x.stamp))
		default:
			return fmt.Errorf("%s is given more than once at %.40q: add the rows up with --duplicates add, "+
				"or, if the clocks went back, keep them apart with --duplicates samples and a statistic such as --series peak", s.describe(d, x), s.stamps.text(x.stamp))
		}
		if !together {
			values = append(values, 0)
		}
		if values[len(values)-1] += x.bandwidth; i+1 < len(s.samples) && s.samples[i+1].pair == x.pair {
			continue
		}
		if s.complete && statistic != nil {
			values = append(values, make([]float64, len(s.stamps)-len(values))...)
		}
		if statistic != nil {
			err = cmp.Or(err, s.add(d, first, statistic.of(values)))
		}
		values = values[:0]
	}
	return err
}

func (s *Series) describe(d *Draft, x sample) string {
	return fmt.Sprintf("the traffic from %.80q to %.80q", d.In.Nodes[s.demands[x.pair].From].Name, d.In.Nodes[s.demands[x.pair].To].Name)
}

func (s *Series) add(d *Draft, x sample, bandwidth float64) error {
	return d.AddDemand(network.Demand{From: s.demands[x.pair].From, To: s.demands[x.pair].To, Bandwidth: bandwidth}, s.terms[x.terms])
}
