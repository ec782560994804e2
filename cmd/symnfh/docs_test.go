package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/internal/testkit"
)

var (
	fenced = regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```$")
	link   = regexp.MustCompile(`\]\(([^)#:]+)[)#]`)
)

func contents(t *testing.T, patterns ...string) map[string]string {
	files := map[string]string{}
	for _, pattern := range patterns {
		for _, path := range testkit.Must(filepath.Glob(filepath.Join(root, pattern)))(t) {
			files[path] = string(testkit.Must(os.ReadFile(path))(t))
		}
	}
	return files
}

// TestDocs runs each console block and parses each nfh block. A go block must
// be part of an Example, and a link must lead to a file.
func TestDocs(t *testing.T) {
	squeezed := func(s string) string { return strings.Join(strings.Fields(s), " ") }
	examples := ""
	for _, source := range contents(t, "*/example_test.go", "*/*/example_test.go", "examples/*/*_test.go") {
		examples += squeezed(source)
	}
	for path, page := range contents(t, "README.md", "docs/*.md") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			folder := checkout(t)
			for _, block := range fenced.FindAllStringSubmatch(page, -1) {
				switch block[1] {
				case "console":
					replayConsole(t, folder, block[2])
				case "nfh":
					testkit.Parse(t, block[2])
				case "go":
					if !strings.Contains(examples, squeezed(block[2])) {
						t.Errorf("no Example has\n%s", block[2])
					}
				}
			}
			for _, target := range link.FindAllStringSubmatch(fenced.ReplaceAllString(page, ""), -1) {
				testkit.Must(os.Stat(filepath.Join(filepath.Dir(path), target[1])))(t)
			}
		})
	}
}

// checkout copies the files that the docs' commands read.
func checkout(t *testing.T) string {
	folder := t.TempDir()
	for _, name := range []string{"testdata", "examples"} {
		if err := os.CopyFS(filepath.Join(folder, name), os.DirFS(filepath.Join(root, name))); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func replayConsole(t *testing.T, folder, block string) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh")
	}
	for _, entry := range strings.Split("\n"+strings.TrimSuffix(block, "\n"), "\n$ ")[1:] {
		line, want, _ := strings.Cut(entry, "\n")
		shell := exec.Command("sh", "-c", line)
		shell.Dir = folder
		shell.Env = append(os.Environ(), "COLUMNS=")
		if got, _ := shell.CombinedOutput(); strings.TrimSuffix(string(got), "\n") != want {
			t.Errorf("$ %s\n%s\nbut the page has\n%s", line, got, want)
		}
	}
}

func TestDocsNameEveryFlag(t *testing.T) {
	all := ""
	for _, page := range contents(t, "docs/*.md") {
		all += page
	}
	for _, cmd := range commands() {
		for _, flag := range flagNames((&call{command: cmd}).flagSet()) {
			if !strings.Contains(all, "`"+flag) {
				t.Errorf("no page has %s of %s", flag, cmd.name)
			}
		}
	}
}
