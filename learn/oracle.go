package learn

import (
	"fmt"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/table"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
)

// word numbers a word that the oracle has seen, and a set is sorted words.
type (
	word int32
	set  []word
)

func newSet(words []word) set { return slices.Compact(slices.Sorted(slices.Values(words))) }

func (s set) within(bigger set) bool {
	return !slices.ContainsFunc(s, func(w word) bool {
		_, found := slices.BinarySearch(bigger, w)
		return !found
	})
}

// An answer is what the teacher said about a set, as the learner sees it.
type answer struct {
	set     set
	belongs bool
}

// oracle stands between the learner and the teacher. Subsets of a set that
// belongs to an NFH∀ belong too, so most questions need not be passed on.
type oracle struct {
	meter            *limit.Meter
	teacher          Teacher
	letters          *alphabet.Alphabet
	codes            []alphabet.Code
	spelled          []string // by code
	exists, wasteful bool

	words   table.Lists[int32]
	sets    table.Lists[word]
	answers map[int32]bool // by set, if it was asked
	// members has each set that belongs under all its words, and others has each
	// set that does not under its newest, which is the rarest.
	members, others map[word][]set
	asked           int
}

func newOracle(m *limit.Meter, teacher Teacher, letters *alphabet.Alphabet, exists, wasteful bool) *oracle {
	o := &oracle{
		meter: m, teacher: teacher, letters: letters, codes: letters.List(m), exists: exists, wasteful: wasteful,
		answers: map[int32]bool{}, members: map[word][]set{}, others: map[word][]set{},
	}
	for _, code := range o.codes {
		o.spelled = append(o.spelled, letters.Format(code))
	}
	return o
}

func (o *oracle) word(letters []int32) word {
	o.meter.Work(len(letters) + 1)
	id, _ := o.words.Intern(letters)
	return word(id)
}

func (o *oracle) member(s set) bool {
	known, ok := o.infer(s)
	if !ok {
		return o.ask(s)
	} else if o.wasteful {
		o.asked++
	}
	return known.belongs
}

// infer finds an earlier answer that settles s.
func (o *oracle) infer(s set) (answer, bool) {
	rarest := s[0]
	for _, w := range s {
		o.meter.Work(1 + len(o.others[w]))
		if i := slices.IndexFunc(o.others[w], func(smaller set) bool { return smaller.within(s) }); i >= 0 {
			return answer{o.others[w][i], false}, true
		}
		if len(o.members[w]) < len(o.members[rarest]) {
			rarest = w
		}
	}
	o.meter.Work(len(o.members[rarest]))
	if i := slices.IndexFunc(o.members[rarest], s.within); i >= 0 {
		return answer{o.members[rarest][i], true}, true
	}
	return answer{}, false
}

// ask goes to the teacher unless it has answered for this very set, and stops
// learning if the answer conflicts with an earlier one.
func (o *oracle) ask(s set) bool {
	id, _ := o.sets.Intern(s)
	belongs, asked := o.answers[id]
	if asked {
		return belongs
	}
	s = o.sets.At(id)
	o.meter.Fail(limit.Ended(o.meter.Context()))
	said, err := o.teacher.Member(o.meter.Context(), o.spell(s))
	o.meter.Fail(err)
	belongs = said != o.exists
	if earlier, ok := o.infer(s); ok && earlier.belongs != belongs {
		rule := "under forall, every subset of an accepted set is accepted"
		if o.exists {
			rule = "under exists, every superset of an accepted set is accepted"
		}
		o.meter.Fail(fmt.Errorf("%w: it is not monotone: %s\n  %s\n  %s", ErrInconsistent, rule, o.show(earlier), o.show(answer{s, belongs})))
	}
	o.answers[id], o.asked = belongs, o.asked+1
	if !belongs {
		o.others[s[len(s)-1]] = append(o.others[s[len(s)-1]], s)
		return false
	}
	for _, w := range s {
		o.members[w] = append(o.members[w], s)
	}
	return true
}

// confirm checks that a counterexample is one.
func (o *oracle) confirm(counterexample set, belongs bool) {
	if known, ok := o.infer(counterexample); ok && known.belongs == belongs || o.ask(counterexample) == belongs {
		return
	}
	o.meter.Fail(fmt.Errorf("%w: it contradicts itself, since the hypothesis agrees with it on its counterexample\n  equivalent: no, counterexample %s\n  %s",
		ErrInconsistent, o.showSet(counterexample), o.show(answer{counterexample, !belongs})))
}

func (o *oracle) show(a answer) string {
	if a.belongs != o.exists {
		return "member " + o.showSet(a.set) + ": yes"
	}
	return "member " + o.showSet(a.set) + ": no"
}

func (o *oracle) showSet(s set) string {
	var lines []string
	for _, w := range o.spell(s) {
		lines = append(lines, o.letters.Line(w))
	}
	return "{" + strings.Join(lines, ", ") + "}"
}

func (o *oracle) spell(s set) nfh.Hyperword {
	words := make(nfh.Hyperword, len(s))
	for i, w := range s {
		words[i] = nfh.Word{}
		for _, letter := range o.words.At(int32(w)) {
			words[i] = append(words[i], o.spelled[letter])
		}
	}
	return words
}

// read checks a counterexample against the alphabet.
func (o *oracle) read(words nfh.Hyperword) set {
	if len(words) == 0 {
		o.meter.Fail(fmt.Errorf("%w: its counterexample is the empty set, which is no hyperword", ErrInconsistent))
	}
	var s []word
	for _, w := range words {
		letters := make([]int32, len(w))
		for i, letter := range w {
			parts, err := o.letters.Parse(letter)
			if err != nil {
				o.meter.Fail(fmt.Errorf("%w: its counterexample has the word %s: %w", ErrInconsistent, text.Printable(o.letters.Line(w)), err))
			}
			for field, part := range parts {
				value, _ := o.letters.Fields[field].Index(part.Value)
				letters[i] = letters[i]*int32(len(o.letters.Fields[field].Values)) + value
			}
		}
		s = append(s, o.word(letters))
	}
	return newSet(s)
}
