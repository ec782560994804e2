package traces

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/symnfh/symnfh/internal/text"
)

// stamp is a cell of the order column.
type stamp struct {
	text   string
	offset int
}

// An instant has two parts because a float64 cannot count nanoseconds since 1970.
type instant struct {
	whole    int64
	fraction float64
}

// A notation is one way to read a whole column.
type notation struct {
	name  string
	parse func(string) (instant, bool)
	// A rare notation is no rival to a usual one that spans less time.
	rare bool
}

func notations() []notation {
	clocks := []string{"15:04:05", "15:04", "3:04:05 PM", "3:04 PM"}
	zones := []string{"Z07:00", "Z0700", "Z07", " Z07:00", " Z0700", " Z07", " -0700 MST", " UTC", " GMT"}
	join := func(heads, tails []string) (layouts []string) {
		for _, head := range heads {
			for _, tail := range tails {
				layouts = append(layouts, head+tail)
			}
		}
		return layouts
	}
	const compact = "20060102T150405"
	all := []notation{
		{name: "numbers", parse: parseNumber}, {name: "times of day", parse: timestamps(clocks)},
		{name: "compact dates", parse: timestamps([]string{compact})},
		{name: "compact dates with a zone", parse: timestamps(join([]string{compact}, zones))},
		{name: "dates with the year last", parse: timestamps([]string{time.ANSIC, "Mon Jan _2 15:04:05 UTC 2006"})},
	}
	for _, dates := range []struct {
		name    string
		layouts []string
		rare    bool
	}{
		{"year first", []string{"2006-1-2", "2006/1/2", "2006.1.2"}, false},
		{"day first", []string{"2/1/2006", "2.1.2006", "2-1-2006", "2/1/06", "2.1.06", "2-1-06"}, false},
		{"month first", []string{"1/2/2006", "1-2-2006", "1/2/06", "1-2-06"}, false},
		{"named months", []string{"2 Jan 2006", "2-Jan-2006", "2-Jan-06", "2/Jan/2006", "Jan 2 2006", "Jan 2, 2006", "Mon, 2 Jan 2006"}, false},
		{"short year first", []string{"06-1-2", "06/1/2", "06.1.2"}, true},
	} {
		local := join(join(dates.layouts, []string{"T", " ", ":"}), clocks)
		all = append(all,
			notation{"dates with the " + dates.name, timestamps(slices.Concat(local, dates.layouts)), dates.rare},
			notation{"dates with the " + dates.name + " and a zone", timestamps(join(local, zones)), dates.rare})
	}
	return all
}

func parseNumber(s string) (instant, bool) {
	if n, err := strconv.ParseInt(s, 10, 64); err == nil {
		return instant{whole: n}, true
	}
	if whole, fraction, ok := strings.Cut(s, ","); ok && len(fraction) != 3 { // 1,500 could be either
		s = whole + "." + fraction
	}
	if whole, fraction, ok := strings.Cut(s, "."); ok && strings.Trim(s, "0123456789") == "." {
		n, err := strconv.ParseInt("0"+whole, 10, 64)
		part, _ := strconv.ParseFloat("0."+fraction, 64)
		return instant{n, part}, err == nil
	}
	x, err := strconv.ParseFloat(s, 64)
	return instant{int64(math.Floor(x)), x - math.Floor(x)}, err == nil && math.Abs(x) < math.MaxInt64/2
}

func timestamps(layouts []string) func(string) (instant, bool) {
	last := 0
	return func(s string) (instant, bool) {
		for range layouts {
			if t, err := time.Parse(layouts[last], s); err == nil {
				return instant{t.Unix(), float64(t.Nanosecond())}, true
			}
			last = (last + 1) % len(layouts)
		}
		return instant{}, false
	}
}

// sorted orders the events of each case by the order column. Every notation
// that fits the whole column must give the same order.
func (l *eventLog) sorted(byCase []int32) []int32 {
	var result []int32
	chosen, furthest, furthestName := "", 0, ""
	instants, span := make([]instant, len(l.stamps)), int64(0)
	byWhole := func(a, b instant) int { return cmp.Compare(a.whole, b.whole) }
	for _, n := range notations() {
		read := 0
		for ok := true; ok && read < len(l.stamps); {
			if instants[read], ok = n.parse(l.stamps[read].text); ok {
				read++
			}
		}
		if read > furthest {
			furthest, furthestName = read, n.name
		}
		if read < len(l.stamps) {
			continue
		}
		own := slices.MaxFunc(instants, byWhole).whole - slices.MinFunc(instants, byWhole).whole
		if n.rare && result != nil && own > span {
			continue
		}
		order := slices.Clone(byCase)
		rest := order
		for _, length := range l.lengths {
			slices.SortStableFunc(rest[:length], func(a, b int32) int {
				return cmp.Or(cmp.Compare(instants[a].whole, instants[b].whole), cmp.Compare(instants[a].fraction, instants[b].fraction))
			})
			rest = rest[length:]
		}
		if result != nil && !slices.Equal(result, order) {
			l.fail(l.stamps[0].offset, text.Invalid, "the order is ambiguous: these can be %s or %s; write them as 2006-01-31", chosen, n.name)
		}
		result, chosen, span = order, n.name, own
	}
	if bad := l.stamps[min(furthest, len(l.stamps)-1)]; result == nil && furthest == 0 {
		l.fail(bad.offset, text.Syntax, "%s cannot order events: it is no number or timestamp (a zone must be an offset, Z or UTC)", text.Quote(bad.text))
	} else if result == nil {
		l.fail(bad.offset, text.Syntax, "%s cannot be ordered with the values before it, which are %s", text.Quote(bad.text), furthestName)
	}
	return result
}
