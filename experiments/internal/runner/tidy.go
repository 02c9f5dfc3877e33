package runner

import (
	"errors"
	"io"
	"path/filepath"

	"example.com/brownfield/experiments/internal/runner/internal/journal"
	"example.com/brownfield/internal/atomicfile"
	"example.com/brownfield/results"
)

// tidy moves the records that others have replaced to a file of their own, and drops their progress.
func (s *store) tidy() error {
	if err := s.closeJournals(); err != nil {
		return err
	}
	for _, name := range recordFiles {
		path := filepath.Join(s.dir, replacedFile)
		whole, err := journal.WholeLines(path)
		if err != nil {
			return err
		}
		replaced, err := journal.Open(path, whole)
		if err != nil {
			return err
		}
		if err := s.sift(name, replaced); err != nil {
			return err
		}
	}
	return s.sift(progressFile, nil)
}

// sift rewrites a file without the records that are outdated or repeated later.
// Those go to a journal, if that is not nil, which is closed before the file is replaced.
func (s *store) sift(name string, replaced *journal.File) error {
	path := filepath.Join(s.dir, name)
	last, number := map[runPlace]int{}, 0
	size, err := journal.Scan(path, func(r *results.Record, _ []byte) error {
		number++
		if e, at, current := s.plan.place(r, name); current && s.repeated[runPlace{e, at}] {
			last[runPlace{e, at}] = number
		}
		return nil
	})
	if err != nil || size == 0 {
		return errors.Join(err, replaced.Close())
	}
	number, s.whole[name] = 0, 0
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := journal.Scan(path, func(r *results.Record, line []byte) error {
			number++
			if e, at, current := s.plan.place(r, name); e != nil && !current || number < last[runPlace{e, at}] {
				return replaced.Write(line)
			}
			n, err := w.Write(append(line, '\n'))
			s.whole[name] += int64(n)
			return err
		})
		return errors.Join(err, replaced.Close())
	})
}
