// Bench times the exact routing solver beside CBC and HiGHS on the same fresh
// instances, checks that the optima agree, and prints the ratios. Run it with
// make bench.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/gonum/stat"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/atomicfile"
	"example.com/brownfield/internal/peer"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/solvers"
	_ "example.com/brownfield/solvers/vpr"
)

var (
	convex    = flag.String("convex", "5,7,9,12,15", "numbers of nodes with convex costs")
	concave   = flag.String("concave", "5,7,9,12,20,30", "numbers of nodes with concave costs")
	instances = flag.Int("instances", 20, "instances a size")
	seed      = flag.Uint64("seed", uint64(time.Now().Unix()), "seed of the first instance")
	limit     = flag.Duration("limit", 20*time.Second, "time limit of a peer, which is also its time if it proves nothing")
	script    = flag.String("highs", "bench/highs.js", "the script that runs HiGHS")
)

func main() {
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

// bench holds the folder for LP files, a small one to warm up on, and CBC's start-up time.
type bench struct {
	dir, warmUp string
	startUp     float64
}

func run() (err error) {
	b := &bench{startUp: math.Inf(1)}
	if b.dir, err = os.MkdirTemp("", "brownfield-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.dir)
	if err := b.measureStartUp(); err != nil {
		return err
	}
	t := &table.Table{Caption: fmt.Sprintf("Geometric means over %d instances from seed %d, in ms, one thread each. A peer that is stopped counts with its limit of %v.", *instances, *seed, *limit)}
	t.Add("cost", "nodes", "exact", "CBC", "HiGHS (WebAssembly)", "faster peer ÷ exact", "least ratio", "optima confirmed")
	for _, sizes := range [][2]string{{"convex", *convex}, {"concave", *concave}} {
		for _, text := range strings.FieldsFunc(sizes[1], func(r rune) bool { return r == ',' }) {
			nodes, err := strconv.Atoi(text)
			if err == nil {
				err = b.measure(t, sizes[0], nodes)
			}
			if err != nil {
				return err
			}
			log.Println(t.Rows[len(t.Rows)-1])
		}
	}
	_, err = fmt.Print(t.Markdown())
	return err
}

func (b *bench) write(cost string, nodes int, seed uint64, name string) (*network.Instance, string, error) {
	in, err := gen.New(network.VPR, gen.Options{Nodes: nodes, Cost: cost, Seed: seed, Slopes: "sorted"})
	if err != nil {
		return nil, "", err
	}
	path := filepath.Join(b.dir, name)
	return in, path, atomicfile.Write(path, func(w io.Writer) error { return formats.WriteLP(w, in) })
}

// measureStartUp times CBC on a network of one link.
func (b *bench) measureStartUp() (err error) {
	_, path, err := b.write("convex", 2, 1, "empty.lp")
	for i := 0; i < 10 && err == nil; i++ {
		var r peer.Result
		r, err = peer.CBC(path, *limit)
		b.startUp = min(b.startUp, r.Seconds)
	}
	if err == nil {
		_, b.warmUp, err = b.write("convex", 6, 1, "warm.lp")
	}
	return err
}

func (b *bench) measure(t *table.Table, cost string, nodes int) error {
	exact, err := solvers.Parse(network.VPR, "exact")
	if err != nil {
		return err
	}
	var times [3][]float64
	confirmed, least := 0, math.Inf(1)
	for i := range uint64(*instances) {
		in, path, err := b.write(cost, nodes, *seed+i, "model.lp")
		if err != nil {
			return err
		}
		ours, err := exact.Run(context.Background(), in, solvers.Options{})
		if err != nil {
			return err
		}
		peers, err := b.askPeers(path, ours)
		if err != nil {
			return fmt.Errorf("%s, %d nodes, seed %d: %w", cost, nodes, *seed+i, err)
		}
		if peers[0].Proven || peers[1].Proven {
			confirmed++
		}
		for j, seconds := range [3]float64{ours.Seconds, peers[0].Seconds, peers[1].Seconds} {
			times[j] = append(times[j], seconds)
		}
		least = min(least, min(peers[0].Seconds, peers[1].Seconds)/ours.Seconds)
	}
	ours, cbc, highs := stat.GeometricMean(times[0], nil), stat.GeometricMean(times[1], nil), stat.GeometricMean(times[2], nil)
	t.Add(cost, strconv.Itoa(nodes), table.Milliseconds(ours), table.Milliseconds(cbc), table.Milliseconds(highs),
		table.Fixed(min(cbc, highs)/ours, 0), table.Fixed(least, 1), fmt.Sprintf("%d of %d", confirmed, *instances))
	return nil
}

func (b *bench) askPeers(path string, ours *network.Solution) (peers [2]peer.Result, err error) {
	if ours.Status != network.Optimal {
		return peers, fmt.Errorf("exact left a gap of %g", ours.Gap())
	}
	if peers[0], err = peer.CBC(path, *limit); err != nil {
		return peers, err
	}
	peers[0].Seconds = max(peers[0].Seconds-b.startUp, 1e-5)
	if peers[1], err = peer.HiGHS(*script, b.warmUp, path, *limit); err != nil {
		return peers, err
	}
	for i, r := range peers {
		if r.Proven && math.Abs(r.Cost-ours.Cost) > 1e-6*ours.Cost {
			return peers, fmt.Errorf("%s proves %.10g, but exact proves %.10g", [2]string{"CBC", "HiGHS"}[i], r.Cost, ours.Cost)
		}
	}
	return peers, nil
}
