package traces

import (
	"cmp"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh/traces/internal/jsonscan"
)

// Many exports wrap their events in one object, or in a string. Which array holds
// them, and what they inherit from around it, is for the user to say. This file finds
// the likeliest place, so that the error can show how to take them out.

// envelopes are known by a key of the outermost object.
var envelopes = map[string]string{
	"resourceSpans": "OTLP", "resourceLogs": "OTLP", "objectTypes": "OCEL", "ocel:events": "OCEL",
	"traceEvents": "Chrome's trace format", "hits": "a search result",
}

// usualEventArrays are in the form that loosely gives.
var usualEventArrays = []string{"events", "spans", "logs", "logrecords", "logevents", "traceevents", "records", "entries", "rows", "children"}

// nest is a place in an object that may hold events.
type nest struct {
	// filter is the program of jq that takes them out.
	filter string
	// keys are the wants that they have a key for.
	keys            []int
	isUsual, isText bool
}

func (n *nest) likelihood() int {
	if n.isUsual {
		return 2*len(n.keys) + 1
	}
	return 2 * len(n.keys)
}

type nestSearch struct {
	*wanted
	json     jsonscan.Scanner
	nests    []*nest
	byFilter map[string]*nest
	envelope string
}

// lookForNestedEvents scans the current object again.
func (l *jsonLog) lookForNestedEvents() {
	s := nestSearch{wanted: l.wanted, json: jsonscan.Scanner{In: l.in}, byFilter: map[string]*nest{}}
	s.value("", "", nil)
	if s.nests == nil {
		return
	}
	best := slices.MaxFunc(s.nests, func(a, b *nest) int { return cmp.Compare(a.likelihood(), b.likelihood()) })
	place := "in an array"
	if best.isText {
		place = "in a string"
	}
	advice := "the events are nested " + place + " and must be taken out first, as by jq -c '" + best.filter + "'"
	if s.envelope != "" {
		advice = "this is " + s.envelope + ": " + advice
	}
	switch {
	case !l.isEvent() && l.where == nil && best.likelihood() > 0:
		l.fail(0, text.Invalid, "%s", advice)
	case best.isUsual && slices.ContainsFunc(best.keys, l.wanted.fields.has):
		l.note("nested-events", "%s:%d is read as one event; if it holds several, %s", l.name, l.line(), advice)
	}
	if !l.started && (!l.isEvent() || best.likelihood() > 0) {
		l.hint = "; it may be that " + advice
	}
}

// value reads the value of the key name, whose own keys count for the nest around, if that is not nil.
func (s *nestSearch) value(filter, name string, around *nest) {
	const longestFilter = 200 // which bounds the depth too; the user has to type it
	switch first := s.json.Peek(); {
	case len(filter) > longestFilter || len(s.nests) >= mostKeys:
		s.json.Skip()
	case first == '{':
		s.json.Object(func(key string) {
			if filter == "" {
				s.envelope = cmp.Or(s.envelope, envelopes[key])
			}
			s.count(around, key)
			inside := filter + "." + text.QuoteIfNeeded(key)
			if around != nil && strings.HasSuffix(filter, "[]") && s.json.Peek() == '{' { // each event may have a wrapper
				s.value(inside, key, s.nestAt(inside))
			} else {
				s.value(inside, key, nil)
			}
		})
	case first == '[':
		s.json.Array(func() {
			if element := s.json.Peek(); element != '{' && element != '[' {
				s.json.Skip()
				return
			}
			n := s.nestAt(filter + "[]")
			n.isUsual = slices.Contains(usualEventArrays, loosely(name))
			s.value(n.filter, name, n)
		})
	case first == '"' && strings.HasPrefix(s.json.In.Text[s.json.At:], `"{\"`):
		start := s.json.At
		s.json.Skip()
		n := s.nestAt(filter + " | fromjson")
		n.isText = true
		for key := range strings.SplitSeq(s.json.In.Text[start:s.json.At], `\"`) {
			s.count(n, key)
		}
	default:
		s.json.Skip()
	}
}

func (s *nestSearch) nestAt(filter string) *nest {
	n := s.byFilter[filter]
	if n == nil {
		n = &nest{filter: filter}
		s.byFilter[filter], s.nests = n, append(s.nests, n)
	}
	return n
}

func (s *nestSearch) count(n *nest, key string) {
	if n == nil {
		return
	}
	for _, m := range s.matches(key) {
		if !slices.Contains(n.keys, m.want) {
			n.keys = append(n.keys, m.want)
		}
	}
}
