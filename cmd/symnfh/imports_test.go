package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/internal/testkit"
)

// chain is the table of docs/architecture.md, from the bottom. A package belongs to
// the first entry that starts its path, and imports only from that one and those below.
var chain = []string{
	"internal/table",
	"internal/text/show",
	"nfh/fault",
	"internal/limit",
	"internal/schedule",
	"internal/text",
	"internal/decimal",
	"internal/chrono",
	"internal/formula",
	"internal/alphabet",
	"internal/eventlog",
	"internal/rule",
	"internal/join",
	"internal/listing",
	"internal/rewrite",
	"internal/parse",
	"internal/sat",
	"internal/circuit",
	"internal/model",
	"bdd",
	"symbolic",
	"nfh",
	"decide",
	"monitor",
	"learn",
	"internal/explicit",
	"internal/engine",
	"internal/family",
	"internal/testkit",
	"cmd",
	"examples",
}

func placeInChain(path string) int {
	return slices.IndexFunc(chain, func(entry string) bool { return path == entry || strings.HasPrefix(path, entry+"/") })
}

func TestImportsPointDownTheChain(t *testing.T) {
	const module = "github.com/symnfh/symnfh/"
	listed := testkit.Must(exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...").Output())(t)
	for line := range strings.Lines(string(listed)) {
		paths := strings.Fields(line)
		importer := strings.TrimPrefix(paths[0], module)
		if placeInChain(importer) < 0 {
			t.Errorf("%s has no place in the chain", importer)
		}
		for _, path := range paths[1:] {
			imported, isOurs := strings.CutPrefix(path, module)
			if isOurs && placeInChain(imported) > placeInChain(importer) {
				t.Errorf("%s imports %s, which is above it", importer, imported)
			}
			if strings.HasSuffix(path, "/rudd") && importer != "bdd" {
				t.Errorf("%s imports rudd", importer)
			}
		}
	}
}
