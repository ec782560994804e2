package bench

import (
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// Instance is one row of a table of model checking problems.
type Instance struct {
	Name string
	// Files are the formula and then the models.
	Files []string
	// Answer is "yes", "no", or "" if none is recorded.
	Answer string
	// Recorded has the times of other tools, by their names.
	Recorded map[string]Recording
}

// Recording is a time that was measured elsewhere.
type Recording struct {
	Seconds float64 `json:"seconds"`
	// Timeout means that the tool was stopped after Seconds.
	Timeout bool `json:"timeout,omitempty"`
}

// recordedSuffix ends the name of a column of recorded times, after the tool's name.
const recordedSuffix = "_seconds"

// ReadInstances reads a table whose cells are separated by tabs, and checks
// that its files exist. Their paths are relative to the table.
func ReadInstances(path string, r io.Reader) ([]Instance, error) {
	content, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	var header []string
	var instances []Instance
	for i, line := range strings.Split(strings.TrimPrefix(string(content), "\ufeff"), "\n") {
		if strings.TrimSpace(line) == "" {
			continue
		}
		if header == nil {
			header = cells(strings.ToLower(line))
			if !slices.Contains(header, "formula") || !slices.Contains(header, "models") {
				return nil, text.Errorf(text.Invalid, `%s:%d: the header must name the columns "formula" and "models"`, path, i+1)
			}
			continue
		}
		instance, err := parseInstance(filepath.Dir(path), header, cells(line))
		if err != nil {
			return nil, text.Errorf(text.Invalid, "%s:%d: %v", path, i+1, err)
		}
		instances = append(instances, instance)
	}
	if instances == nil {
		return nil, text.Errorf(text.Invalid, "%s lists no problem", path)
	}
	return instances, nil
}

func cells(line string) []string {
	split := strings.Split(line, "\t")
	for i, cell := range split {
		split[i] = strings.TrimSpace(cell)
	}
	return split
}

func parseInstance(folder string, header, row []string) (Instance, error) {
	if len(row) > len(header) {
		return Instance{}, text.Errorf(text.Invalid, "the row has %d cells, and the header %d", len(row), len(header))
	}
	named := map[string]string{}
	for i, cell := range row {
		named[header[i]] = cell
	}
	if named["formula"] == "" || named["models"] == "" {
		return Instance{}, text.Errorf(text.Invalid, "the row needs a formula and a model")
	}
	instance := Instance{Name: cmp.Or(named["name"], named["formula"]), Recorded: map[string]Recording{}}
	for _, file := range append([]string{named["formula"]}, strings.Fields(named["models"])...) {
		if !filepath.IsAbs(file) {
			file = filepath.Join(folder, file)
		}
		if _, err := os.Stat(file); err != nil {
			return instance, text.Errorf(text.Invalid, "cannot find %s", text.Quote(file))
		}
		instance.Files = append(instance.Files, file)
	}
	switch strings.ToLower(named["verdict"]) {
	case "holds", "yes":
		instance.Answer = "yes"
	case "violated", "no":
		instance.Answer = "no"
	case "":
	default:
		return instance, text.Errorf(text.Invalid, `a verdict is "holds", "violated" or empty, not %s`,
			text.Quote(named["verdict"]))
	}
	for i, cell := range row {
		tool, isTime := strings.CutSuffix(header[i], recordedSuffix)
		if !isTime || cell == "" {
			continue
		}
		number, timeout := strings.CutPrefix(cell, ">")
		seconds, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
		if err != nil || strings.Trim(number, "0123456789. ") != "" {
			return instance, text.Errorf(text.Invalid, "a time is written like 1.5 or >300, not %s", text.Quote(cell))
		}
		instance.Recorded[tool] = Recording{Seconds: seconds, Timeout: timeout}
	}
	return instance, nil
}

// Instances runs check on each instance, with the one engine that reads every kind of model.
func (r Runner) Instances(ctx context.Context, instances []Instance) ([]Row, error) {
	r.Tools = []Tool{Symbolic}
	var rows []Row
	for _, instance := range instances {
		row, err := r.measure(ctx, trial{
			Row:       Row{Problem: instance.Name, Answer: instance.Answer, Recorded: instance.Recorded},
			arguments: append([]string{"check", "--"}, instance.Files...),
			gaveUp:    map[Tool]bool{},
			oneOfMany: true,
		})
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	return rows, nil
}
