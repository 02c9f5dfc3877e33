package runner

import (
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"sync"

	"example.com/brownfield/internal/atomicfile"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
)

// designs keeps the cheapest checked design of each instance that came from a
// file, since a record has only its cost.
type designs struct {
	dir string // of the store

	lock  sync.Mutex
	costs map[string]float64 // of the designs on disk, by instance, as far as they have been looked at
}

func designPath(dir, instance string) string { return filepath.Join(dir, "designs", instance+".json") }

// Design returns the cheapest design of a file's instance that dir holds, or nil.
func (f *File) Design(dir string) (*network.Solution, error) {
	path := designPath(dir, f.Instance)
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	defer file.Close()
	return formats.ReadSolution(path, file)
}

// offer saves a design if it is the cheapest so far.
func (d *designs) offer(f *File, sol *network.Solution) error {
	d.lock.Lock()
	defer d.lock.Unlock()
	if _, known := d.costs[f.Instance]; !known {
		d.costs[f.Instance] = math.Inf(1)
		if held, err := f.Design(d.dir); err == nil && held != nil { // one that cannot be read is replaced
			d.costs[f.Instance] = held.Cost
		}
	}
	if sol.Cost >= d.costs[f.Instance] {
		return nil
	}
	d.costs[f.Instance] = sol.Cost
	return atomicfile.Write(designPath(d.dir, f.Instance), func(w io.Writer) error { return formats.WriteSolution(w, sol) })
}

// copyFrom offers the designs of a shard.
func (d *designs) copyFrom(dir string, p *Plan) error {
	for _, e := range p.Experiments {
		for i := range e.Files {
			sol, err := e.Files[i].Design(dir)
			if err == nil && sol != nil {
				err = d.offer(&e.Files[i], sol)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}
