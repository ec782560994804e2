package main

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/text/show"
)

// emit writes the result to the -o file or to standard output.
func (c *call) emit(write func(io.Writer) error) error { return c.save(c.outputPath, write) }

// emitJSON takes a struct with at least one key, and adds "read", "notes" and "stats".
func (c *call) emitJSON(object any) error {
	return c.emit(func(w io.Writer) error { return c.writeObject(w, object) })
}

// writeObject adds the keys that the JSON object of every command ends with.
func (c *call) writeObject(w io.Writer, object any) error {
	common := struct {
		Read  *readJSON   `json:"read,omitempty"`
		Notes []noteJSON  `json:"notes,omitempty"`
		Stats *statistics `json:"stats,omitempty"`
	}{Read: c.readJSON(), Notes: c.notebook.json(), Stats: c.statsIfAsked()}
	if common.Read == nil && common.Notes == nil && common.Stats == nil {
		return writeJSON(w, object)
	}
	var own, added bytes.Buffer
	err := errors.Join(writeJSON(&own, object), writeJSON(&added, common))
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s,%s", bytes.TrimSuffix(own.Bytes(), []byte("}\n")), added.Bytes()[len("{"):])
	return err
}

func writeJSON(w io.Writer, object any) error {
	var written strings.Builder
	encoder := json.NewEncoder(&written)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(object); err != nil {
		return err
	}
	_, err := io.WriteString(w, show.PrintableJSON(written.String()))
	return err
}

func (c *call) toTerminal() bool {
	d, _ := findDestination(c.outputPath) // an error is for save to report
	return d.stream == os.Stdout && isTerminal(os.Stdout)
}

// standardOutput takes the stream from the supervisor at its first write.
type standardOutput struct {
	*call
	taken bool
}

func (s *standardOutput) Write(p []byte) (int, error) {
	if !s.taken && s.printing.Swap(true) {
		return 0, os.ErrClosed // a limit has been reported instead
	}
	s.taken = true
	s.progress.stop()
	return os.Stdout.Write(p)
}

func buffered(w io.Writer, write func(io.Writer) error) error {
	out := bufio.NewWriterSize(w, 1<<16)
	if err := write(out); err != nil {
		return err
	}
	return out.Flush()
}

// save writes to the named file, or to standard output.
func (c *call) save(path string, write func(io.Writer) error) error {
	if strings.EqualFold(filepath.Ext(path), ".gz") {
		write = compressed(write)
	}
	d, err := findDestination(path)
	switch {
	case err != nil:
		return fileError("write", path, err)
	case d.stream == os.Stdout:
		return buffered(&c.stdout, write)
	case d.stream != nil:
		c.progress.stop()
		err = buffered(d.stream, write)
	case !d.isReplaced():
		err = writeInPlace(path, write)
	case c.hasSaved(d.existing):
		return fileError("write", path, errors.New("it already holds another result of this call"))
	default:
		err = c.replace(d, write)
	}
	switch cause := err.(type) {
	case *os.PathError:
		return fileError("write", path, cause)
	case *os.LinkError:
		return fileError("write", path, cause.Err)
	}
	return err
}

func writeInPlace(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	return buffered(file, write)
}

func (c *call) hasSaved(file fs.FileInfo) bool {
	c.files.Lock()
	defer c.files.Unlock()
	return slices.ContainsFunc(c.saved, func(saved fs.FileInfo) bool { return os.SameFile(saved, file) })
}

// replace writes a file whole or not at all, by renaming a finished one over it.
func (c *call) replace(d destination, write func(io.Writer) error) error {
	var draft *os.File
	err := c.atExit(func() (cleanup func(), err error) {
		name := filepath.Join(filepath.Dir(d.path), fmt.Sprintf(".symnfh-%x", rand.Uint64()))
		draft, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		return func() {
			draft.Close()
			os.Remove(name)
		}, err
	})
	if err == nil && d.existing != nil {
		err = draft.Chmod(d.existing.Mode().Perm())
	}
	if err == nil {
		err = buffered(draft, write)
	}
	if err != nil {
		return err
	}
	finished, err := draft.Stat()
	if err == nil {
		err = draft.Close()
	}
	if err != nil {
		return err
	}
	c.files.Lock()
	defer c.files.Unlock()
	c.saved = append(c.saved, finished)
	return os.Rename(draft.Name(), d.path)
}

func compressed(write func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		packer := gzip.NewWriter(w)
		if err := write(packer); err != nil {
			return err
		}
		return packer.Close()
	}
}
