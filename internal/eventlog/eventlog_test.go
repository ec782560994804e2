package eventlog

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/chrono"
	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/limit"
)

func moment(random *rand.Rand) time.Time {
	return time.Unix(1.7e9+random.Int64N(1e8), random.Int64N(1e9)).In(time.FixedZone("", random.IntN(2)*3600))
}

// spellings make the cells of a column, and say whether it should be held by value.
var spellings = map[string]struct {
	cell     func(*rand.Rand) string
	isPacked bool
}{
	"few":          {func(r *rand.Rand) string { return strconv.Itoa(r.IntN(5)) }, false},
	"integers":     {func(r *rand.Rand) string { return strconv.Itoa(r.IntN(900) - 450) }, true},
	"prices":       {func(r *rand.Rand) string { return fmt.Sprintf("%.*f", r.IntN(3), 1+r.Float64()*50) }, true},
	"floats":       {func(r *rand.Rand) string { return fmt.Sprint(0.1 + r.Float64()*float64(r.IntN(2)*1e5+1)) }, true},
	"exponents":    {func(r *rand.Rand) string { return fmt.Sprintf("%de%d", r.IntN(50), r.IntN(60)-30) }, false},
	"commas":       {func(r *rand.Rand) string { return fmt.Sprintf("%d,%0*d", r.IntN(90), 1+r.IntN(2), r.IntN(2)*5) }, false},
	"milliseconds": {func(r *rand.Rand) string { return moment(r).Format("2006-01-02 15:04:05.000") }, true},
	"nanoseconds":  {func(r *rand.Rand) string { return moment(r).Format(time.RFC3339Nano) }, true},
	"mail":         {func(r *rand.Rand) string { return moment(r).Format(time.RFC1123Z) }, false},
	"late zero": {func(r *rand.Rand) string {
		if r.IntN(400) == 0 {
			return "007"
		}
		return strconv.Itoa(r.IntN(5000))
	}, false},
}

func TestColumnsKeepTextAndValue(t *testing.T) {
	const events, cases = 2000, 40
	letters := alphabet.New(alphabet.Field{Name: "v", Open: true, Numeric: true})
	for name, spelling := range spellings {
		t.Run(name, func(t *testing.T) {
			random, b := rand.New(rand.NewPCG(5, 6)), NewBuilder(letters)
			cells, lines := make([][]string, cases), make([][]int, cases)
			for range cases {
				b.NewCase()
			}
			for line := 1; line <= events; line++ {
				c, cell := random.IntN(cases), spelling.cell(random)
				if random.IntN(20) == 0 {
					cell = ""
				}
				cells[c], lines[c] = append(cells[c], cell), append(lines[c], line)
				if _, err := b.Add(int32(c), []string{cell}, line); err != nil {
					t.Fatal(err)
				}
			}
			log, ambiguity := b.Log()
			if ambiguity != nil {
				t.Fatal(ambiguity.Cause)
			}
			if isPacked := log.Column("v").KeyCount() == 0; isPacked != spelling.isPacked {
				t.Errorf("held by value: %v", isPacked)
			}
			checkCells(t, log, slices.Concat(cells...), slices.Concat(lines...))
			if log.HasPlainNumbers() {
				checkWords(t, log)
			}
		})
	}
}

func checkCells(t *testing.T, log *Log, cells []string, lines []int) {
	var reader chrono.Column
	for _, cell := range cells {
		_ = reader.Add(cell) // which refuses only the empty ones
	}
	column, read := log.Column("v"), 0
	for e := range int32(len(cells)) {
		key, ok := column.KeyOf(cells[e])
		if column.Text(e) != cells[e] || !ok || key != column.At(e) || log.Line(e) != lines[e] {
			t.Fatalf("%q of line %d is %q of line %d", cells[e], lines[e], column.Text(e), log.Line(e))
		}
		numbers := column.Numbers()
		if (numbers.Units[e] == Missing) != (cells[e] == "") {
			t.Fatalf("%q has the units %d", cells[e], numbers.Units[e])
		} else if cells[e] == "" {
			continue
		}
		want, rounded := reader.Readings()[0].At(read), decimal.Scaled(numbers.Units[e], numbers.Places)
		read++
		if numbers.Exactly(e) != want || numbers.IsExact && rounded != want || want.Sub(rounded).Truncated(numbers.Places) != 0 {
			t.Fatalf("%q is %v, and about %v", cells[e], numbers.Exactly(e), rounded)
		}
	}
}

func checkWords(t *testing.T, log *Log) {
	words, err := limit.Run(context.Background(), log.Words)
	if err != nil {
		t.Fatal(err)
	}
	distinct := alphabet.Spell[[]string](words)
	for c, word := range words.Of {
		if !slices.Equal(distinct[word], log.Word(c)) {
			t.Fatalf("%v is spelled %v", log.Word(c), distinct[word])
		}
	}
}

func TestDistinctWordsOfJoinedLogs(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	letters := alphabet.New(alphabet.Field{Name: "a", Open: true}, alphabet.Prop("p"))
	var logs []*Log
	var want [][]string
	for range 3 {
		b := NewBuilder(letters)
		for range 50 {
			c, word := b.NewCase(), []string{}
			for range random.IntN(3) {
				a, p := strconv.Itoa(random.IntN(2)), random.IntN(4)
				if _, err := b.Add(c, []string{a, []string{"", "NO", "1", "true"}[p]}, 0); err != nil {
					t.Fatal(err)
				}
				word = append(word, "{a="+a+[]string{"}", ", p}"}[p/2])
			}
			want = append(want, word)
		}
		log, _ := b.Log()
		logs = append(logs, log)
	}
	log, err := Join(letters, logs...)
	if err != nil {
		t.Fatal(err)
	}
	distinct, spelled := log.Distinct(), Spell[[]string](log)
	for c, word := range want {
		first := slices.IndexFunc(want, func(other []string) bool { return slices.Equal(word, other) })
		if int(distinct.First[distinct.Of[c]]) != first || !slices.Equal(spelled[c], word) || !slices.Equal(log.Word(c), word) {
			t.Fatalf("case %d is %v, like case %d; want %v, like case %d", c, spelled[c], distinct.First[distinct.Of[c]], word, first)
		}
	}
}
