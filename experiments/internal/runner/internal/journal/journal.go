// Package journal reads and appends files of run records, one a line, so that a
// killed process or a full disk loses no record that was finished.
package journal

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"example.com/brownfield/results"
)

// readBuffer holds about a hundred records.
const readBuffer = 1 << 16

// Scan visits the records of a file, if it exists, and returns the size
// of its whole lines. A last line that a crash tore is passed over.
func Scan(path string, visit func(r *results.Record, line []byte) error) (whole int64, err error) {
	f, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return 0, nil
	} else if err != nil {
		return 0, err
	}
	defer f.Close()
	if info, err := f.Stat(); err != nil || !info.Mode().IsRegular() {
		return 0, err
	}
	reader := bufio.NewReaderSize(f, readBuffer)
	for number := 1; ; number++ {
		line, err := reader.ReadBytes('\n')
		if err != nil && (!errors.Is(err, io.EOF) || len(line) == 0) {
			return whole, ignoreEOF(err)
		}
		if content := bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\ufeff"))); len(content) > 0 {
			r, err := results.ParseRecord(content)
			if err != nil && !json.Valid(content) {
				if _, end := reader.Peek(1); end != nil {
					return whole, ignoreEOF(end)
				}
			}
			if err == nil {
				err = visit(&r, content)
			}
			if err != nil {
				return whole, fmt.Errorf("%s: line %d: %w", path, number, err)
			}
		}
		whole += int64(len(line))
	}
}

// WholeLines checks the records of a file, and returns the size of its whole lines.
func WholeLines(path string) (int64, error) {
	return Scan(path, func(*results.Record, []byte) error { return nil })
}

func ignoreEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// File appends lines, each with one write, so that a killed process loses none that it finished.
// A nil File drops them.
type File struct{ file *os.File }

// Open cuts off what follows the whole lines, and ends the last of those.
func Open(path string, whole int64) (*File, error) {
	info, err := os.Stat(path)
	if err == nil && info.Size() > whole {
		if err := os.Truncate(path, whole); err != nil {
			return nil, err
		}
	}
	f, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o644)
	if err != nil {
		return nil, err
	}
	j, last := &File{f}, []byte{'\n'}
	if whole > 0 {
		_, err = f.ReadAt(last, whole-1)
	}
	if err == nil && last[0] != '\n' {
		err = j.Write(nil)
	}
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return j, nil
}

// Write appends a line.
func (j *File) Write(line []byte) error {
	if j == nil {
		return nil
	}
	if _, err := j.file.Write(append(line, '\n')); err != nil {
		return fmt.Errorf("cannot record a run: %w; the finished runs are kept, so the same command resumes once that is mended", err)
	}
	return nil
}

// Close flushes the file to the disk.
func (j *File) Close() error {
	if j == nil {
		return nil
	}
	return errors.Join(j.file.Sync(), j.file.Close())
}
