// Package family generates problems whose answers are known by construction.
package family

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// Problem is one command with its files and its answer.
type Problem struct {
	// Command takes Files as its operands, in order. If there is a Construction, that
	// takes them instead, and Command reads what it prints.
	Command, Construction string
	Files                 []File
	// Main is the file that the size shapes most.
	Main int
	// A question has the answer Yes or not; a construction has States.
	Yes    bool
	States int
	// Open means that the answer is not known.
	Open bool
	// Design means that Files are a formula and an SMV model, which only the symbolic engine reads.
	Design bool
	// Safety states the property of a Design for a checker of circuits, if that can be done.
	Safety *Safety
	// MONA states the same problem in WS1S, if that can be done.
	MONA *Statement
}

// Stages returns the arguments of each command of the pipeline, given the paths of Files.
func (p Problem) Stages(paths []string) [][]string {
	switch {
	case p.Construction != "":
		return [][]string{append([]string{p.Construction}, paths...), {p.Command, "-"}}
	case p.Command == "learn":
		return [][]string{{p.Command, "--target", paths[0]}}
	}
	return [][]string{append([]string{p.Command}, paths...)}
}

// File is one operand of a problem. Its name without the extension is its part.
type File struct {
	Name  string
	write func(*bufio.Writer)
}

// Part names the role of f in its problem.
func (f File) Part() string { return strings.TrimSuffix(f.Name, filepath.Ext(f.Name)) }

// Write writes f to w.
func (f File) Write(w io.Writer) error {
	out := bufio.NewWriter(w)
	f.write(out)
	return out.Flush()
}

// Save writes f into a folder and returns its path.
func (f File) Save(folder string) (string, error) {
	path := filepath.Join(folder, f.Name)
	file, err := os.Create(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	if err := f.Write(file); err != nil {
		return "", err
	}
	return path, file.Close()
}

func textFile(name, format string, args ...any) File {
	return File{Name: name, write: func(w *bufio.Writer) { fmt.Fprintf(w, format, args...) }}
}

// Answer says in words what the command must give.
func (p Problem) Answer() string {
	switch {
	case p.Open:
		return "not known"
	case p.States > 0:
		return text.Count(p.States, "state")
	case p.Yes:
		return "yes"
	}
	return "no"
}

// Family makes a problem for each size.
type Family struct {
	Name, About string
	Least, Most int
	// Sizes are those that the benchmark runs by default.
	Sizes []int
	make  func(n int, random *rand.Rand) Problem
}

func fixed(make func(int) Problem) func(int, *rand.Rand) Problem {
	return func(n int, _ *rand.Rand) Problem { return make(n) }
}

// Names returns the names of all families.
func Names() []string {
	var names []string
	for _, f := range All() {
		names = append(names, f.Name)
	}
	return names
}

// Named finds a family.
func Named(name string) (Family, error) {
	if i := slices.Index(Names(), name); i >= 0 {
		return All()[i], nil
	}
	return Family{}, text.Errorf(text.Name, "unknown family %s%s (there are %s)",
		text.Quote(name), text.Suggest(name, Names()), strings.Join(Names(), ", "))
}

// CheckSize returns an error if f has no problem of size n.
func (f Family) CheckSize(n int) error {
	if n < f.Least || n > f.Most {
		return text.Errorf(text.Size, "%s takes a size from %d to %d, not %d", f.Name, f.Least, f.Most, n)
	}
	return nil
}

// Make returns the problem of size n. Only the planted families use the seed.
func (f Family) Make(n int, seed uint64) (Problem, error) {
	if err := f.CheckSize(n); err != nil {
		return Problem{}, err
	}
	return f.make(n, rand.New(rand.NewPCG(seed, uint64(n)))), nil
}

// FromArguments makes a problem from a size, two sizes for quantitative, or
// dominoes for pcp.
func (f Family) FromArguments(arguments []string, seed uint64) (Problem, error) {
	if f.Name == "pcp" && strings.Contains(arguments[0], "/") {
		return fromDominoes(arguments)
	}
	var p Problem
	var sizes []int
	for _, argument := range arguments {
		n, err := strconv.Atoi(argument)
		if err != nil {
			return p, text.Errorf(text.Syntax, "the size must be a number from %d to %d, not %s",
				f.Least, f.Most, text.Quote(argument))
		}
		p, err = f.Make(n, seed)
		if err != nil {
			return p, err
		}
		sizes = append(sizes, n)
	}
	if f.Name == "quantitative" && len(sizes) == 2 {
		return Quantitative(sizes[0], sizes[1]), nil
	}
	if len(sizes) > 1 {
		return p, text.Errorf(text.Syntax, "too many sizes for %s", f.Name)
	}
	return p, nil
}

// joined writes format, with each # replaced by a number, for first to last.
func joined(first, last int, format, separator string) string {
	var parts []string
	for i := first; i <= last; i++ {
		parts = append(parts, strings.ReplaceAll(format, "#", strconv.Itoa(i)))
	}
	return strings.Join(parts, separator)
}

func variables(first, last int) string {
	if first == last {
		return "x" + strconv.Itoa(first)
	}
	return fmt.Sprintf("x%d..x%d", first, last)
}
