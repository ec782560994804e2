package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
)

// A destination is what the name of a file to write stands for.
type destination struct {
	// stream is set for a file that this process already has open. Replacing it
	// would lose what the shell or the process has written there, or will.
	stream *os.File
	// path has no links, so that renaming a file to it leaves them in place.
	path string
	// existing is nil for a new file.
	existing fs.FileInfo
}

func findDestination(path string) (destination, error) {
	if path == "" || path == "-" {
		return destination{stream: os.Stdout}, nil
	}
	d := destination{path: path}
	if info, err := os.Stat(path); err == nil {
		d.existing = info
		d.stream = standardStream(info)
		if d.stream != nil || !info.Mode().IsRegular() {
			return d, nil
		}
	}
	return d.withoutLinks()
}

func standardStream(file fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && os.SameFile(file, info) {
			return stream
		}
	}
	return nil
}

// withoutLinks follows even a link whose target does not exist yet. It stops at
// a name such as /dev/fd/3, which stands for a stream.
func (d destination) withoutLinks() (destination, error) {
	const mostLinks = 40 // as on Linux
	for range mostLinks {
		folder, name := filepath.Split(d.path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return d, err
		}
		d.path = filepath.Join(folder, name)
		if number, err := strconv.Atoi(name); err == nil && d.existing != nil && listsDescriptors(folder) {
			d.stream = inherited(number, d.path)
			return d, nil
		}
		target, err := os.Readlink(d.path)
		if err != nil {
			return d, nil // it is no link
		}
		d.path = target
		if !filepath.IsAbs(target) {
			d.path = folder + string(filepath.Separator) + target // Join would misread link/..
		}
	}
	return d, errors.New("too many levels of symbolic links")
}

func listsDescriptors(folder string) bool {
	return folder == "/dev/fd" || folder == "/proc/"+strconv.Itoa(os.Getpid())+"/fd"
}

// inheritedFiles keeps the garbage collector from closing descriptors.
var inheritedFiles = map[int]*os.File{}

func inherited(descriptor int, name string) *os.File {
	if inheritedFiles[descriptor] == nil {
		inheritedFiles[descriptor] = os.NewFile(uintptr(descriptor), name)
	}
	return inheritedFiles[descriptor]
}

// isReplaced reports whether writing makes a new file, as it cannot for a stream,
// a device or a pipe.
func (d destination) isReplaced() bool {
	return d.stream == nil && (d.existing == nil || d.existing.Mode().IsRegular())
}

// collide reports whether two names are one, or writing to either would replace
// what was written to the other.
func collide(first, second string) bool {
	a, errA := findDestination(first)
	b, errB := findDestination(second)
	switch {
	case first == second:
		return true
	case errA != nil || errB != nil || !a.isReplaced() && !b.isReplaced():
		return false
	case a.existing != nil && b.existing != nil:
		return os.SameFile(a.existing, b.existing)
	}
	folderA, errA := os.Stat(filepath.Dir(a.path))
	folderB, errB := os.Stat(filepath.Dir(b.path))
	return errA == nil && errB == nil && os.SameFile(folderA, folderB) && filepath.Base(a.path) == filepath.Base(b.path)
}
