package main

import (
	"go/ast"
	"go/doc"
	"go/parser"
	"go/token"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/internal/testkit"
)

// TestGoDoc looks at each promised package as go doc shows it.
func TestGoDoc(t *testing.T) {
	for _, name := range promisedPackages {
		positions := token.NewFileSet()
		var files []*ast.File
		var internal []string
		for _, file := range testkit.Must(filepath.Glob(filepath.Join(root, name, "*.go")))(t) {
			parsed := testkit.Must(parser.ParseFile(positions, file, nil, parser.ParseComments))(t)
			files = append(files, parsed)
			for _, imported := range parsed.Imports {
				if strings.Contains(imported.Path.Value, "/internal/") {
					internal = append(internal, path.Base(strings.Trim(imported.Path.Value, `"`)))
				}
			}
		}
		if !slices.ContainsFunc(doc.Examples(files...), func(e *doc.Example) bool { return e.Output != "" }) {
			t.Errorf("%s has no example with output", name)
		}
		for _, shown := range declarations(testkit.Must(doc.NewFromFiles(positions, files, name))(t)) {
			ast.Inspect(shown, func(n ast.Node) bool {
				if selector, ok := n.(*ast.SelectorExpr); ok {
					if from, ok := selector.X.(*ast.Ident); ok && slices.Contains(internal, from.Name) {
						t.Errorf("%v: go doc shows %s.%s", positions.Position(n.Pos()), from, selector.Sel)
					}
				}
				return true
			})
		}
	}
}

func declarations(p *doc.Package) (shown []ast.Node) {
	values, functions := slices.Concat(p.Consts, p.Vars), p.Funcs
	for _, t := range p.Types {
		shown = append(shown, t.Decl)
		values = slices.Concat(values, t.Consts, t.Vars)
		functions = slices.Concat(functions, t.Funcs, t.Methods)
	}
	for _, v := range values {
		shown = append(shown, v.Decl)
	}
	for _, f := range functions {
		shown = append(shown, f.Decl.Type)
	}
	return shown
}
