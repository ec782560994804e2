package bench_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/symnfh/symnfh/cmd/symnfh/internal/bench"
	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh/smv"
)

func TestEveryPublicFileLoads(t *testing.T) {
	loaded := 0
	err := filepath.WalkDir(testkit.Corpus(t, "models"), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		source, err := os.ReadFile(path)
		switch filepath.Ext(path) {
		case ".smv":
			_, err = smv.Parse(string(source))
		case ".hq", ".ah":
			_, err = smv.ParseFormula(string(source))
		default:
			return err
		}
		if err != nil {
			t.Errorf("%s: %v", path, err)
		}
		loaded++
		return nil
	})
	if err != nil || loaded == 0 {
		t.Errorf("loaded %d files: %v", loaded, err)
	}
}

// slowInstances take too long for a test. The command bench checks their verdicts.
var slowInstances = []string{
	"hyperlasso/gni_any_2x2", "hyperlasso/gni_any_3x3", "hyperlasso/gni_ndet_2x2", "hyperlasso/gni_ndet_3x3",
	"hyperlasso/spec1_4x0", "hyperlasso/spec1_4x2", "hyperlasso/cni_any_3", "hyperlasso/cni_lte_3",
	"hyperlasso/rc_ser_3x2", "hyperlasso/rc_ser_4x3", "hyperlasso/selfstab_lf_7",
}

func TestRecordedVerdicts(t *testing.T) {
	table := testkit.Corpus(t, "models", "instances.tsv")
	file := testkit.Must(os.Open(table))(t)
	defer file.Close()
	read := func(path string) string { return string(testkit.Must(os.ReadFile(path))(t)) }
	for _, instance := range testkit.Must(bench.ReadInstances(table, file))(t) {
		if instance.Answer == "" || slices.Contains(slowInstances, instance.Name) {
			continue
		}
		var models []*smv.Model
		for _, path := range instance.Files[1:] {
			models = append(models, testkit.Must(smv.Parse(read(path)))(t))
		}
		result, err := decide.CheckRuns(t.Context(), testkit.Must(smv.ParseFormula(read(instance.Files[0])))(t), models...)
		if result.Verdict.String() != instance.Answer {
			t.Errorf("%s: %v, %v, and the record says %s", instance.Name, result.Verdict, err, instance.Answer)
		}
	}
}
