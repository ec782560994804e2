package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/symnfh/symnfh/internal/family"
	"github.com/symnfh/symnfh/internal/text"
)

type genOptions struct {
	genPart, genDir string
}

func genFlags(c *call, f *pflag.FlagSet) {
	f.StringVar(&c.genPart, "part", "", "print this `PART` of the problem: spec, other, model, traces or mona")
	f.StringVar(&c.genDir, "dir", "", "write every part into `FOLDER`, and print the command that solves the problem")
	f.Uint64Var(&c.seed, "seed", 1, "the `NUMBER` that chooses a planted instance")
}

func familyList() string {
	list := "Without --part or --dir, it prints the file that N shapes most.\n\nfamilies:\n"
	for _, f := range family.All() {
		list += fmt.Sprintf("  %-18s %s\n", f.Name, f.About)
	}
	return list
}

// pipe stands between the two commands of a pipeline.
const pipe = "|"

type genJSON struct {
	Command []string `json:"command"`
	Answer  string   `json:"answer"`
	Text    string   `json:"text,omitempty"`
}

func genCommand() command {
	return command{
		name: "gen", operandNames: "FAMILY N", least: 2, most: many,
		summary: "Print a generated problem whose answer is known.",
		example: "gen stairs 64 | symnfh nonempty -",
		details: familyList,
		flags:   []flagGroup{genFlags},
		run:     (*call).gen,
	}
}

func (c *call) gen() (status, error) {
	f, err := family.Named(c.operands[0])
	if err != nil {
		return 0, err
	}
	p, err := f.FromArguments(c.operands[1:], c.seed)
	if err != nil {
		return 0, err
	}
	object := genJSON{Answer: p.Answer()}
	files := slices.Clone(p.Files)
	var parts, paths []string
	for _, file := range files {
		paths = append(paths, filepath.Join(c.genDir, file.Name))
		parts = append(parts, file.Part())
	}
	for i, stage := range p.Stages(paths) {
		if i > 0 {
			object.Command = append(object.Command, pipe)
		}
		object.Command = slices.Concat(object.Command, []string{"symnfh"}, stage)
	}
	if p.MONA != nil {
		files = append(files, p.MONA.File)
		parts = append(parts, "mona")
	}
	chosen := slices.Index(parts, c.genPart)
	switch {
	case c.genDir != "" && c.genPart != "":
		return 0, errors.New("--dir writes every part, so --part does not apply")
	case c.genDir != "":
		return statusYes, c.genFolder(files, object)
	case c.genPart == "":
		chosen = p.Main
	case chosen < 0:
		return 0, fmt.Errorf("this problem has no part %s; it has %s", text.Quote(c.genPart), strings.Join(parts, ", "))
	}
	if !c.json {
		return statusYes, c.emit(files[chosen].Write)
	}
	var written strings.Builder
	if err := files[chosen].Write(&written); err != nil {
		return 0, err
	}
	object.Text = written.String()
	return statusYes, c.emitJSON(object)
}

func (c *call) genFolder(files []family.File, object genJSON) error {
	if err := os.MkdirAll(c.genDir, 0o777); err != nil {
		return fileError("make the folder", c.genDir, err)
	}
	for _, file := range files {
		if err := c.save(filepath.Join(c.genDir, file.Name), file.Write); err != nil {
			return err
		}
	}
	if c.json {
		return c.emitJSON(object)
	}
	return c.emit(func(w io.Writer) error {
		words := slices.Clone(object.Command)
		special := func(r rune) bool { return !text.IsNameRune(r) && !strings.ContainsRune("./-", r) }
		for i, word := range words {
			if word != pipe && strings.ContainsFunc(word, special) {
				words[i] = "'" + strings.ReplaceAll(text.Printable(word), "'", `'\''`) + "'"
			}
		}
		_, err := fmt.Fprintf(w, "%s  # %s\n", strings.Join(words, " "), object.Answer)
		return err
	})
}
