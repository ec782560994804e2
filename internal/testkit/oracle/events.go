package oracle

// Random rules about events, views, times and counts, and logs for them.

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"time"
)

// An Event has a value for each of the fields act, who, n and t. Its n may be empty, and
// so may its t, which is a time.
type Event map[string]string

// A Case is a word of events.
type Case []Event

// Features say what an EventSample may use beside events, first, last and count.
type Features struct {
	// Views and AtLeast allow x@NAME and exists>=N. TwoCounts allows sums with several counts.
	Views, AtLeast, TwoCounts bool
	// Listed has the fields list their values, and leaves out t.
	Listed bool
	// Wide lets n have more digits than an int64. It does not go with Listed.
	Wide bool
}

// EventSample is a rule, as text and as a direct reading of the definitions.
type EventSample struct {
	Text string
	// Prefix has A for forall and E for exists. The last variable must have AtLeast cases.
	Prefix  string
	AtLeast int
	Features
	body func(cases []Case) bool
}

// Accepts lets the variables after the bound ones range over the cases of a log.
func (s EventSample) Accepts(log []Case, bound ...Case) bool {
	if len(bound) == len(s.Prefix) {
		return s.body(bound)
	}
	exists, needed := s.Prefix[len(bound)] == 'E', 1
	if len(bound) == len(s.Prefix)-1 {
		needed = s.AtLeast
	}
	for _, c := range log {
		if s.Accepts(log, append(slices.Clip(bound), c)...) == exists {
			needed--
		}
		if needed == 0 {
			return exists
		}
	}
	return !exists
}

// Fields returns the names of those that the rules declare.
func (f Features) Fields() []string {
	if f.Listed {
		return []string{"act", "who", "n"}
	}
	return []string{"act", "who", "n", "t"}
}

// Word writes a case as letters.
func (f Features) Word(c Case) []string {
	word := []string{}
	for _, e := range c {
		var parts []string
		for _, field := range f.Fields() {
			parts = append(parts, fmt.Sprintf("%s=%q", field, e[field]))
		}
		word = append(word, "{"+strings.Join(parts, ", ")+"}")
	}
	return word
}

var firstDay = time.Date(2024, 2, 28, 0, 0, 0, 0, time.UTC)

// Log returns so many cases of up to so many events. Some are empty, and some repeat
// another, or its start.
func (r Random) Log(f Features, cases, longest int) (log []Case) {
	numbers := []string{"", "0", "1", "2", "3"}
	if f.Wide {
		numbers = []string{"", "1", "2.0", "0.30000000000000004", "1.00000000000000000001", "2.00000000000000000001", "-4000", "1e20"}
	}
	for range cases {
		c := Case{}
		if len(log) > 0 && r.IntN(3) == 0 {
			c = slices.Clone(pick(r, log...))
			c = c[:min(len(c), r.IntN(2*longest+1))]
		}
		for length := r.IntN(longest + 1); len(c) < length; {
			e := Event{"act": pick(r, "a", "a", "b", "c"), "who": pick(r, "a", "u", "v"), "n": pick(r, numbers...)}
			if at := firstDay.Add(time.Duration(r.IntN(8)) * 12 * time.Hour); !f.Listed && r.IntN(8) > 0 {
				e["t"] = at.In(time.FixedZone("", r.IntN(2)*3600)).Format(time.RFC3339)
			}
			c = append(c, e)
		}
		log = append(log, c)
	}
	return log
}

// A situation is what a formula is read in.
type situation struct {
	cases            []Case
	length, position int
	// events has the position of each that is bound, in its word.
	events map[string]int
}

// A claim is a formula, a word a variable or a view, and a reference one event or padding.
type (
	claim struct {
		text  string
		holds func(*situation) bool
	}
	word struct {
		text   string
		events func(*situation) Case
	}
	reference struct {
		text  string
		of    word
		place func(*situation) int
	}
)

// event returns nil for padding.
func (r reference) event(s *situation) Event {
	if events, at := r.of.events(s), r.place(s); 0 <= at && at < len(events) {
		return events[at]
	}
	return nil
}

type eventGenerator struct {
	Random
	Features
	variables int
	names     int
}

// EventRule returns a sample with the given prefix.
func (r Random) EventRule(f Features, prefix string) EventSample {
	s := EventSample{Text: "field act\nfield who\nfield n\nfield t\n", Prefix: prefix, AtLeast: 1, Features: f}
	if f.Listed {
		s.Text = "field act a b c\nfield who a u v\nfield n \"\" 0 1 2 3\n"
	}
	if f.Views {
		s.Text += "view some = where act != a\nview turns = changes who\nview both = where n < 3 changes act who\n"
	}
	for t, quantifier := range prefix {
		written := map[rune]string{'A': "forall", 'E': "exists"}[quantifier]
		if f.AtLeast && quantifier == 'E' && t == len(prefix)-1 && r.IntN(2) == 0 {
			s.AtLeast = 1 + r.IntN(5)
			written += fmt.Sprint(">=", s.AtLeast)
		}
		s.Text += fmt.Sprintf("%s x%d\n", written, t+1)
	}
	g := &eventGenerator{Random: r, Features: f, variables: len(prefix)}
	body := g.formula(2)
	zipped := g.zipOf(body.text)
	s.Text += "formula " + body.text + "\n"
	s.body = func(cases []Case) bool {
		at := &situation{cases: cases, events: map[string]int{}}
		for _, w := range zipped {
			at.length = max(at.length, len(w.events(at)))
		}
		return body.holds(at)
	}
	return s
}

var viewNames = []string{"some", "turns", "both"}

// zipOf returns each view that a formula mentions, and each variable that it does not
// mention only through views.
func (g *eventGenerator) zipOf(formula string) (zipped []word) {
	for t := range g.variables {
		name := fmt.Sprint("x", t+1)
		for _, view := range viewNames {
			if strings.Contains(formula, name+"@"+view) {
				zipped = append(zipped, wordOf(t, view))
			}
		}
		if all, viewed := strings.Count(formula, name), strings.Count(formula, name+"@"); all == 0 || all > viewed {
			zipped = append(zipped, wordOf(t, ""))
		}
	}
	return zipped
}

func wordOf(t int, view string) word {
	if view == "" {
		return word{fmt.Sprint("x", t+1), func(s *situation) Case { return s.cases[t] }}
	}
	isKept := map[string]func(Event) bool{
		"some":  func(e Event) bool { return e["act"] != "a" },
		"turns": func(Event) bool { return true },
		"both":  func(e Event) bool { return e["n"] != "" && number(e["n"]).Cmp(big.NewRat(3, 1)) < 0 },
	}[view]
	changes := map[string][]string{"turns": {"who"}, "both": {"act", "who"}}[view]
	known := map[*Event]Case{} // which only saves time
	return word{fmt.Sprint("x", t+1, "@", view), func(s *situation) Case {
		whole := s.cases[t]
		if len(whole) == 0 {
			return nil
		}
		if _, ok := known[&whole[len(whole)-1]]; !ok {
			kept := slices.DeleteFunc(slices.Clone(whole), func(e Event) bool { return !isKept(e) })
			if changes != nil {
				kept = slices.CompactFunc(kept, func(a, b Event) bool { return agree(a, b, changes...) })
			}
			known[&whole[len(whole)-1]] = kept
		}
		return known[&whole[len(whole)-1]]
	}}
}

// agree also holds of padding and padding.
func agree(a, b Event, fields ...string) bool {
	return (a == nil) == (b == nil) && !slices.ContainsFunc(fields, func(field string) bool { return a[field] != b[field] })
}

func (g *eventGenerator) wordOfVariable(t int) word {
	if g.Views && g.IntN(3) == 0 {
		return wordOf(t, pick(g.Random, viewNames...))
	}
	return wordOf(t, "")
}

func (g *eventGenerator) word() word { return g.wordOfVariable(g.IntN(g.variables)) }

func current(w word) reference {
	return reference{w.text, w, func(s *situation) int { return s.position }}
}

// pair returns the current events of two words, which mostly belong to different variables.
func (g *eventGenerator) pair() []reference {
	t := g.IntN(g.variables)
	other := (t + 1 + g.IntN(max(g.variables-1, 1))) % g.variables
	return []reference{current(g.wordOfVariable(t)), current(g.wordOfVariable(other))}
}

// formula draws the shapes that have quick paths as often as the others.
func (g *eventGenerator) formula(depth int) claim {
	switch choice := g.IntN(12); {
	case depth > 0 && choice < 5:
		return g.connective(func() claim { return g.formula(depth - 1) })
	case depth > 0 && choice < 7:
		return g.temporal(g.formula(depth-1), g.formula(depth-1))
	case choice < 2:
		return g.condition(g.pair(), nil, 1)
	case choice == 3 && g.IntN(3) == 0:
		pair := g.pair()
		start := pick(g.Random, pair...)
		return globally(g.partnered(claim{start.text + " != #", func(s *situation) bool { return start.event(s) != nil }}, g.sameness(pair)))
	case choice < 4:
		return globally(g.sameness(g.pair()))
	case choice == 4, choice == 7:
		pair := g.pair()
		return g.temporal(g.condition(pair, nil, 1), g.condition(pair[:1+g.IntN(2)], nil, 1))
	case choice == 9 && g.IntN(2) == 0:
		return g.soFar()
	case choice == 10 && g.IntN(2) == 0:
		return g.nextStep()
	case choice == 8:
		pair := g.pair()
		return until(g.sameness(pair), g.condition(pair, nil, 1))
	}
	return g.quantified(nil, 2)
}

// soFar asks something of each position up to which two words have agreed, or the like.
func (g *eventGenerator) soFar() claim {
	pair := g.pair()
	same := g.sameness(pair)
	past := pick(g.Random, temporalClaim(true, 1, same, same), temporalClaim(true, 0, negation(same), same))
	if g.IntN(3) == 0 {
		past = negation(past)
	}
	if g.IntN(2) == 0 {
		past = temporalClaim(true, 2+g.IntN(2), past, past)
	}
	return globally(g.partnered(past, g.condition(pair, nil, 1)))
}

// nextStep asks something of the neighbours of each position at which two words agree.
func (g *eventGenerator) nextStep() claim {
	pair := g.pair()
	there := g.condition(pair[:1+g.IntN(2)], nil, 1)
	for range 1 + g.IntN(2) {
		there = temporalClaim(g.IntN(2) == 0, 2+g.IntN(2), there, there)
	}
	return globally(g.partnered(g.sameness(pair), there))
}

func (g *eventGenerator) connective(draw func() claim) claim {
	a := draw()
	if g.IntN(6) == 0 {
		return negation(a)
	}
	b, operator := draw(), pick(g.Random, "&", "&", "&", "->", "->", "|", "<->")
	return claim{"(" + a.text + " " + operator + " " + b.text + ")", func(s *situation) bool {
		switch left := a.holds(s); operator {
		case "&":
			return left && b.holds(s)
		case "|":
			return left || b.holds(s)
		case "->":
			return !left || b.holds(s)
		default:
			return left == b.holds(s)
		}
	}}
}

func negation(c claim) claim {
	return claim{"!(" + c.text + ")", func(s *situation) bool { return !c.holds(s) }}
}

func (s situation) at(position int) *situation {
	s.position = position
	return &s
}

// reaches reports whether goal holds at some position in a direction, and hold, if there
// is one, on the way.
func reaches(s *situation, step int, hold, goal claim) bool {
	for p := s.position; 0 <= p && p < s.length; p += step {
		if goal.holds(s.at(p)) {
			return true
		} else if hold.holds != nil && !hold.holds(s.at(p)) {
			break
		}
	}
	return false
}

func globally(c claim) claim {
	return claim{"(G " + c.text + ")", func(s *situation) bool { return !reaches(s, 1, claim{}, negation(c)) }}
}

func until(hold, goal claim) claim {
	return claim{"(" + hold.text + " U " + goal.text + ")", func(s *situation) bool { return reaches(s, 1, hold, goal) }}
}

func (g *eventGenerator) temporal(a, b claim) claim {
	return temporalClaim(g.IntN(3) == 0, pick(g.Random, 0, 0, 1, 1, 2, 3, 4, 5), a, b)
}

// temporalClaim applies one of six operators, of which the last two read b.
func temporalClaim(isPast bool, choice int, a, b claim) claim {
	step, names := 1, []string{"F", "G", "X", "WX", "U", "R"}
	if isPast {
		step, names = -1, []string{"O", "H", "Y", "Z", "S", "T"}
	}
	exists := func(s *situation) bool { return 0 <= s.position+step && s.position+step < s.length }
	text := "(" + names[choice] + " " + a.text + ")"
	if choice >= 4 {
		text = "(" + a.text + " " + names[choice] + " " + b.text + ")"
	}
	return claim{text, []func(*situation) bool{
		func(s *situation) bool { return reaches(s, step, claim{}, a) },
		func(s *situation) bool { return !reaches(s, step, claim{}, negation(a)) },
		func(s *situation) bool { return exists(s) && a.holds(s.at(s.position+step)) },
		func(s *situation) bool { return !exists(s) || a.holds(s.at(s.position+step)) },
		func(s *situation) bool { return reaches(s, step, a, b) },
		func(s *situation) bool { return !reaches(s, step, negation(a), negation(b)) },
	}[choice]}
}
