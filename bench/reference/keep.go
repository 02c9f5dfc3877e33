package main

import (
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"path/filepath"

	"example.com/brownfield/internal/atomicfile"
	"example.com/brownfield/internal/published"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
)

func keptPath(folder string, v published.Value) string {
	return filepath.Join(folder, v.Problem()+".json.gz")
}

func readKept(path string) (*network.Solution, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return formats.ReadSolution(path, f)
}

// keep writes a design that beats its reference, unless the folder has one as
// cheap. It leaves out what the checker works out, and the bound, which it cannot check.
func keep(folder string, in *network.Instance, o outcome) error {
	if !o.beats() {
		return nil
	}
	path := keptPath(folder, o.reference)
	switch old, err := readKept(path); {
	case err == nil && old.Cost <= o.sol.Cost:
		return nil
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return err
	}
	sol := *o.sol
	sol.Status, sol.LowerBound, sol.Capacities = network.Feasible, 0, nil
	if err := verify(in, &sol); err != nil {
		return fmt.Errorf("%s: %w", o.name, err)
	}
	log.Println("keeping", path)
	return atomicfile.Write(path, func(w io.Writer) error {
		packed, _ := gzip.NewWriterLevel(w, gzip.BestCompression) // the level is valid
		return cmp.Or(formats.WriteSolution(packed, &sol), packed.Close())
	})
}

func verify(in *network.Instance, sol *network.Solution) error {
	design, err := network.Audit(in, sol)
	if err != nil {
		return err
	}
	return design.Confirm(sol)
}
