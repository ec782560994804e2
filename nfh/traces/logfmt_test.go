package traces_test

import (
	"bytes"
	"log/slog"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/traces"
)

// Whatever slog writes must come back, however it has to quote it.
func TestLogfmtReadsWhatSlogWrites(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "7", " ", "=", `"`, `\`, "\n", "\t", "\x1b[0m", "é", "日", "'", ",", ";", "(", ")", "{", "}", "[", "]", "|", "//", "letter=x"}
	value := func() (s string) {
		for range random.IntN(5) {
			s += pieces[random.IntN(len(pieces))]
		}
		return s
	}
	rule := over(t, event)
	for range 2000 {
		var written bytes.Buffer
		var want nfh.Word
		logger := slog.New(slog.NewTextHandler(&written, nil))
		for range 3 {
			letter := value()
			logger.Info(value(), "before", value(), "case", 1, "letter", letter, slog.Group("after", "letter", value()))
			want = append(want, letter)
		}
		set := testkit.Must(traces.Read("f", bytes.NewReader(written.Bytes()), rule, plain))(t)
		if len(set.Words) != 1 || !slices.Equal(set.Words[0], want) {
			t.Fatalf("%sgives %q, %v; want %q", &written, set.Words, set.Notes, want)
		}
	}
}
