package main

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/internal/testkit"
)

var updateAPI = flag.Bool("update-api", false, "add what is new to api.txt")

var promisedPackages = []string{"nfh", "nfh/fault", "nfh/syntax", "nfh/mata", "nfh/rules", "nfh/smv", "nfh/traces", "decide", "decide/evidence", "learn", "monitor"}

// TestAPIMatchesItsListing guards the promise of docs/compatibility.md.
func TestAPIMatchesItsListing(t *testing.T) {
	var actual []string
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		archive, err := exec.Command("go", "list", "-export", "-f", "{{.Export}}", path).Output()
		if err != nil {
			return nil, err
		}
		return os.Open(strings.TrimSpace(string(archive)))
	})
	for _, name := range promisedPackages {
		actual = append(actual, exported(testkit.Must(packages.Import("github.com/symnfh/symnfh/"+name))(t))...)
	}
	for _, cmd := range commands() {
		for _, name := range flagNames((&call{command: cmd}).flagSet()) {
			actual = append(actual, "symnfh "+cmd.name+" "+name+"\n")
		}
	}

	path := filepath.Join(root, "api.txt")
	promised := slices.Collect(strings.Lines(string(testkit.Must(os.ReadFile(path))(t))))
	for _, line := range promised {
		if !slices.Contains(actual, line) {
			t.Errorf("promised, but gone: %s", line)
		}
	}
	for _, line := range actual {
		if !slices.Contains(promised, line) && !*updateAPI {
			t.Errorf("not in api.txt (add it with -update-api): %s", line)
		}
	}
	if *updateAPI && !t.Failed() {
		if err := os.WriteFile(path, []byte(strings.Join(actual, "")), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func exported(p *types.Package) (lines []string) {
	add := func(format string, args ...any) { lines = append(lines, fmt.Sprintf(format+"\n", args...)) }
	short := (*types.Package).Name
	for _, name := range p.Scope().Names() {
		object := p.Scope().Lookup(name)
		if !object.Exported() {
			continue
		} else if constant, ok := object.(*types.Const); ok {
			add("%s = %v", types.ObjectString(constant, short), constant.Val())
			continue
		} else if _, ok := object.(*types.TypeName); !ok {
			add("%s", types.ObjectString(object, short))
			continue
		}
		name = p.Name() + "." + name
		if fields, ok := object.Type().Underlying().(*types.Struct); ok {
			add("type %s struct", name)
			for field := range fields.Fields() {
				if field.Exported() {
					add("field %s.%s %s", name, field.Name(), types.TypeString(field.Type(), short))
				}
			}
		} else {
			add("type %s %s", name, types.TypeString(object.Type().Underlying(), short))
		}
		for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
			if method.Obj().Exported() {
				add("method %s.%s%s", name, method.Obj().Name(), strings.TrimPrefix(types.TypeString(method.Type(), short), "func"))
			}
		}
	}
	return lines
}
