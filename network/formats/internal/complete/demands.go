package complete

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/brownfield/gen"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
)

var trafficModels = map[string]func(*network.Instance, float64) []network.Demand{"uniform": gen.Uniform, "gravity": gen.Gravity}

// IsTrafficModel tells a value of --demands that generates traffic from a path.
func IsTrafficModel(spec string) bool {
	model, _, _ := strings.Cut(spec, ":")
	return trafficModels[model] != nil
}

func (c *completer) addDemands() error {
	spec := c.Settings.Demands
	switch {
	case spec == "":
	case c.In.Problem != network.VPR:
		return errors.New("--demands is for routing, but the file gives link flows")
	case IsTrafficModel(spec):
		if err := c.generateDemands(spec); err != nil {
			return err
		}
	default:
		if err := c.readDemands(spec); err != nil {
			return fmt.Errorf("demands in %s: %w", spec, err)
		}
	}
	if c.Settings.Series != nil && !c.Settings.SeriesFound {
		return errors.New("--series is given, but the demands have no time stamps: name their column with --columns time=NAME, or give --demands a folder")
	}
	if !IsTrafficModel(spec) && !c.KnowsDirection && isSymmetric(c.In.Demands) {
		c.Warn("the demands are symmetric, and both directions are routed and add up on each link; " +
			"give --direction duplex if links carry their capacity each way, or list each pair once if both state the same traffic")
	}
	c.limitHops()
	return nil
}

func (c *completer) generateDemands(spec string) error {
	model, amount, _ := strings.Cut(spec, ":")
	bandwidth, err := c.Settings.Units.Rate(quantity.Given(cmp.Or(amount, "1")))
	if err != nil {
		return fmt.Errorf("%w --demands %q: %w", draft.ErrOption, spec, err)
	}
	pairs, size := 0, map[int]int{}
	for _, component := range c.In.Components() {
		pairs += size[component]
		size[component]++
	}
	if pairs > limit.Demands {
		return fmt.Errorf("--demands %s: %w", model, limit.Exceeded("demands", limit.Demands))
	}
	if len(size) > 1 {
		c.Warn("the network has %d parts; only nodes that a path joins get a demand", len(size))
	}
	if amount == "" {
		c.Warn("demands average 1 per pair of nodes; --demands %s:BANDWIDTH sets that", model)
	}
	if c.In.Direction != network.Undirected {
		c.Warn("--demands %s gives each pair of nodes one demand, in one direction; traffic that is the same both ways loads duplex links as one demand loads undirected ones", model)
	}
	c.ClearDemands()
	c.In.Demands, c.HasDemands = trafficModels[model](c.In, bandwidth), true
	return nil
}

// readDemands takes each file of a folder for the traffic at one time, as SNDlib's dynamic matrices are.
func (c *completer) readDemands(path string) error {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return c.withDemands(path, c.TakeDemands)
	}
	paths, err := FilesIn(path)
	if len(paths) == 0 || err != nil {
		return cmp.Or(err, errors.New("the folder has no files"))
	}
	series := draft.NewSeries(paths...)
	for _, path := range paths {
		err := c.withDemands(path, func(other *draft.Draft) error {
			demands, err := c.DemandsOf(other)
			for k := 0; k < len(demands) && err == nil; k++ {
				err = series.Add(filepath.Base(path), "", demands[k], other.TermsOf(k))
			}
			return err
		})
		if err != nil {
			return fmt.Errorf("%s: %w", filepath.Base(path), err)
		}
	}
	c.ClearDemands()
	c.HasDemands = true
	return series.Finish(c.Draft, "the folder")
}

func (c *completer) withDemands(path string, use func(*draft.Draft) error) error {
	other, err := c.open(c.Draft, path, draft.ForDemands)
	if err != nil || !other.HasDemands {
		return cmp.Or(err, errors.New("the file has no demands"))
	}
	return use(other)
}

// FilesIn returns the paths of the files in a folder, but for hidden ones.
func FilesIn(folder string) (paths []string, err error) {
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		if !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			paths = append(paths, filepath.Join(folder, entry.Name()))
		}
	}
	return paths, err
}

// isSymmetric reports whether there is traffic, and all of it has as much going back.
func isSymmetric(demands []network.Demand) bool {
	between := map[[2]int]float64{}
	for _, d := range demands {
		if d.From != d.To && d.Bandwidth > 0 {
			between[[2]int{d.From, d.To}] += d.Bandwidth
		}
	}
	for pair, traffic := range between {
		if between[[2]int{pair[1], pair[0]}] != traffic {
			return false
		}
	}
	return len(between) > 0
}

func (c *completer) limitHops() {
	in, s := c.In, c.Settings
	switch {
	case s.MaxHops != nil && *s.MaxHops > 0:
		in.MaxHops = slices.Repeat([]int{*s.MaxHops}, len(in.Demands))
	case s.MaxHops != nil, s.Model != nil && !s.AppliesHopLimits():
		in.MaxHops = nil
	case s.OwnHops && in.MaxHops == nil:
		c.Warn("--max-hops own: the demands have no hop limits")
	}
}
