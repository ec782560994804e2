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

// A set is sorted words.
type set []word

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
	*lexicon
	teacher  Teacher
	shortcut *shortcut
	exists   bool

	sets table.Lists[word]
	// answers has the sets that were asked, and known also those that were inferred.
	answers, known map[int32]bool
	// members has each set that belongs under all its words, and others has each
	// set that does not under its newest, which is the rarest.
	members, others map[word][]set
	asked           int
}

func newOracle(m *limit.Meter, teacher Teacher, letters *alphabet.Alphabet, exists bool) *oracle {
	x := &lexicon{meter: m, letters: letters}
	return &oracle{
		lexicon: x, shortcut: newShortcut(x, teacher, exists), teacher: teacher, exists: exists,
		answers: map[int32]bool{}, known: map[int32]bool{}, members: map[word][]set{}, others: map[word][]set{},
	}
}

func (o *oracle) member(s set) bool {
	id, _ := o.sets.Intern(s)
	if belongs, ok := o.known[id]; ok {
		return belongs
	}
	earlier, settled := o.infer(s)
	if !settled {
		earlier.belongs = o.ask(s)
	}
	o.known[id] = earlier.belongs
	return earlier.belongs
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
	belongs = o.teacherAccepts(s) != o.exists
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

func (o *oracle) teacherAccepts(s set) bool {
	if accepts, ok := o.shortcut.accepts(s); ok {
		return accepts
	}
	accepts, err := o.teacher.Member(o.meter.Context(), o.spell(s))
	o.meter.Fail(err)
	return accepts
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
		for _, a := range o.lettersOf(w) {
			words[i] = append(words[i], o.spelled[a])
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
		letters := make([]letter, len(w))
		for i, written := range w {
			parts, err := o.letters.Parse(written)
			if err != nil {
				o.meter.Fail(fmt.Errorf("%w: its counterexample has the word %s: %w", ErrInconsistent, text.Printable(o.letters.Line(w)), err))
			}
			code := make(alphabet.Code, len(parts))
			for field, part := range parts {
				code[field], _ = o.letters.Fields[field].Index(part.Value)
			}
			letters[i] = o.letter(code)
		}
		s = append(s, o.word(letters))
	}
	return newSet(s)
}
