package binding

import (
	"iter"
	"slices"

	"github.com/symnfh/symnfh/internal/table"
)

// A domain is the words that a slot may still take, in order. It is immutable, and
// equal ones are usually one pointer, so variables in one role share their work.
type domain struct {
	id     int32
	words  []int32
	groups map[*partition]map[int32][]int32 // its words by class, for indexes
}

type domains struct {
	contents  table.Lists[int32]
	byContent []*domain
	// A question is a domain and the conditions that narrow it.
	questions table.Lists[int32]
	answers   []*domain
	stored    int
	made      int32
}

// mostStored is the numbers that a table of results holds before it is emptied.
// That is 32 MiB, which few searches that end within a minute reach.
const mostStored = 1 << 23

func (f *Finder) domainOf(words []int32) *domain {
	d := &f.domains
	f.meter.Work(2 + len(words)/4)
	id, isNew := d.contents.Intern(words)
	if isNew {
		d.byContent = append(d.byContent, &domain{id: d.made, words: slices.Clone(words)})
		d.made++
		d.stored += 2*len(words) + 16
	}
	return d.byContent[id]
}

// narrowed returns the words of d with which slot s satisfies conditions, whose
// other slots have words.
func (f *Finder) narrowed(d *domain, s slot, conditions []condition, words []int32) *domain {
	if len(conditions) == 0 {
		return d
	}
	question := append(make([]int32, 0, 32), d.id)
	for _, c := range conditions {
		question = append(question, c.id)
		for t, view := range f.viewsOf(c.relation) {
			class := int32(unbound)
			if c.slots[t] != s {
				class = view.classOf[words[c.slots[t]]]
			}
			question = append(question, class)
		}
	}
	f.meter.Work(2 + len(question))
	if f.domains.stored > mostStored {
		f.domains = domains{made: f.domains.made}
	}
	answer := f.answerTo(question)
	if *answer == nil {
		var kept []int32
		for word := range f.candidates(d, s, conditions, words) {
			if f.admits(s, word, conditions, words) {
				kept = append(kept, word)
			}
		}
		slices.Sort(kept)
		// A quantifier among the conditions may have moved the table.
		answer = f.answerTo(question)
		*answer = f.domainOf(kept)
	}
	return *answer
}

func (f *Finder) answerTo(question []int32) **domain {
	id, isNew := f.domains.questions.Intern(question)
	if isNew {
		f.domains.answers = append(f.domains.answers, nil)
		f.domains.stored += len(question) + 8
	}
	return &f.domains.answers[id]
}

// admits reports whether conditions hold with word in slot s, which stays unbound.
func (f *Finder) admits(s slot, word int32, conditions []condition, words []int32) bool {
	words[s] = word
	failing := f.firstFailing(conditions, words)
	words[s] = unbound
	if failing >= 0 {
		conditions[failing].indexing.rejections++
	}
	return failing < 0
}

// fewWords are scanned in less time than it takes to consult an index.
const fewWords = 32

// shortestRow returns the shortest row that an index of conditions has for slot s.
// If none is shorter than d, it has no side and the size of d.
func (f *Finder) shortestRow(d *domain, s slot, conditions []condition, words []int32) row {
	shortest := row{size: len(d.words)}
	for i := 0; i < len(conditions) && shortest.size > fewWords; i++ {
		if r, ok := f.rowOf(conditions[i], s, words); ok && r.size < shortest.size {
			shortest = r
		}
	}
	return shortest
}

// candidates yields some words of d, among which are all that conditions admit.
func (f *Finder) candidates(d *domain, s slot, conditions []condition, words []int32) iter.Seq[int32] {
	shortest := f.shortestRow(d, s, conditions, words)
	if shortest.side == nil {
		return slices.Values(d.words)
	}
	groups := f.grouped(d, shortest.side.view)
	return func(yield func(int32) bool) {
		for _, box := range shortest.boxes {
			for _, class := range shortest.side.classes[box] {
				f.meter.Work(1)
				for _, word := range groups[class] {
					if !yield(word) {
						return
					}
				}
			}
		}
	}
}

func (f *Finder) grouped(d *domain, view *partition) map[int32][]int32 {
	if d.groups[view] == nil {
		f.meter.Work(2 * len(d.words))
		groups := map[int32][]int32{}
		for _, word := range d.words {
			groups[view.classOf[word]] = append(groups[view.classOf[word]], word)
		}
		if d.groups == nil {
			d.groups = map[*partition]map[int32][]int32{}
		}
		d.groups[view] = groups
		f.domains.stored += 8 * len(d.words)
	}
	return d.groups[view]
}
