package smv_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/symnfh/symnfh/nfh/smv"
)

func TestEveryPublicFileLoads(t *testing.T) {
	corpus := os.Getenv("SYMNFH_CORPUS")
	if corpus == "" {
		t.Skip("SYMNFH_CORPUS is not set")
	}
	loaded := 0
	err := filepath.WalkDir(filepath.Join(corpus, "models"), func(path string, entry fs.DirEntry, err error) error {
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
