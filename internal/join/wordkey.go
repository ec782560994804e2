package join

// Numbers for words and for their prefixes, as far as some columns show them. With these,
// "the same so far" is an equality that can be hashed.

import (
	"cmp"
	"slices"
	"sync"

	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/table"
)

// wordNumbers numbers the words of some columns alike in all views.
type wordNumbers struct {
	columns []*eventlog.Column
	// byHash has a number for the two halves of a hash, and the count of earlier words with it.
	byHash table.Map
	// examples has a word for each number, which spares a copy of its keys.
	examples []spelledWord
	// byView has the number of each distinct word of the log.
	byView map[*view][]int32
}

// wordOf returns a key that two tracks share if they agree on the columns at every position.
func (q *Query) wordOf(t track, columns []*eventlog.Column) *term {
	at := slices.IndexFunc(q.wordNumbers, func(w *wordNumbers) bool { return slices.Equal(w.columns, columns) })
	if at < 0 {
		at, q.wordNumbers = len(q.wordNumbers), append(q.wordNumbers, &wordNumbers{columns: columns, byView: map[*view][]int32{}})
	}
	w := q.wordNumbers[at]
	if w.byView[t.view] == nil {
		w.byView[t.view] = q.numberWords(w, t.view)
	}
	return q.derived(derivation{what: "word", track: t, number: at}, func() *term {
		numbers := w.byView[t.view]
		return &term{free: setOf(t.owner), keyCount: len(w.examples), value: func() int64 { return int64(numbers[q.words.Of[t.owner.at]]) }}
	})
}

// A spelledWord is some places of a view.
type spelledWord struct {
	view     *view
	from, to int32
}

func (q *Query) numberWords(w *wordNumbers, v *view) []int32 {
	numbers := make([]int32, len(q.words.First))
	for word, c := range q.words.First {
		from, to := v.span(c)
		q.meter.Work(1 + int(to-from)*len(w.columns))
		numbers[word] = w.number(spelledWord{view: v, from: from, to: to})
	}
	return numbers
}

func (w *wordNumbers) number(word spelledWord) int32 {
	hash := uint64(word.to - word.from)
	for _, column := range w.columns {
		for place := word.from; place < word.to; place++ {
			hash = eventlog.Mix(hash, column.At(word.view.event(place)))
		}
	}
	for fresh, collisions := int32(len(w.examples)), int32(0); ; collisions++ {
		number := w.byHash.Intern(int32(hash>>32), int32(hash), collisions, fresh)
		if number == fresh {
			w.examples = append(w.examples, word)
			return number
		} else if order, _ := compareWords(w.columns, word, w.examples[number]); order == 0 {
			return number
		}
	}
}

// compareWords also returns the length of the prefix that they share.
func compareWords(columns []*eventlog.Column, a, b spelledWord) (order int, shared int32) {
	for ; a.from+shared < a.to && b.from+shared < b.to; shared++ {
		e, f := a.view.event(a.from+shared), b.view.event(b.from+shared)
		for _, column := range columns {
			if first, second := column.At(e), column.At(f); first != second {
				return cmp.Compare(first, second), shared
			}
		}
	}
	return cmp.Compare(a.to-a.from, b.to-b.from), shared
}

// prefixes numbers the nodes of a trie, which is filled when it is first read.
type prefixes struct {
	*Query
	columns []*eventlog.Column
	views   []*view
	filled  func() map[*view]*nodesOfView
}

// nodesOfView has the node before each place of a view, and that after each distinct word.
type nodesOfView struct{ before, whole []int32 }

func (q *Query) prefixesOf(columns []*eventlog.Column) *prefixes {
	for _, p := range q.prefixes {
		if slices.Equal(p.columns, columns) {
			return p
		}
	}
	p := &prefixes{Query: q, columns: columns}
	p.filled, q.prefixes = sync.OnceValue(p.fill), append(q.prefixes, p)
	return p
}

// fill sorts the words, so that each shares with the one before it all the nodes that
// it shares with any. A table of the trie's edges would take 30 bytes for each event.
func (p *prefixes) fill() map[*view]*nodesOfView {
	type entry struct {
		spelledWord
		word int32
	}
	byView, entries := map[*view]*nodesOfView{}, []entry{}
	for _, v := range p.views {
		byView[v] = &nodesOfView{before: make([]int32, v.starts[len(v.starts)-1]), whole: make([]int32, len(p.words.First))}
		for word, c := range p.words.First {
			from, to := v.span(c)
			entries = append(entries, entry{spelledWord{view: v, from: from, to: to}, int32(word)})
		}
	}
	compare := func(a, b entry) (order int, shared int32) {
		order, shared = compareWords(p.columns, a.spelledWord, b.spelledWord)
		p.meter.Work(int(shared+1) * len(p.columns))
		return order, shared
	}
	slices.SortFunc(entries, func(a, b entry) int {
		order, _ := compare(a, b)
		return order
	})
	path, count := []int32{0}, int32(1)
	for i, e := range entries {
		if i > 0 {
			_, shared := compare(entries[i-1], e)
			path = path[:shared+1]
		}
		for ; int32(len(path)) <= e.to-e.from; count++ {
			path = append(path, count)
		}
		copy(byView[e.view].before[e.from:e.to], path)
		byView[e.view].whole[e.word] = path[len(path)-1]
	}
	return byView
}

// nodesOf must be called for each view before any term is read.
func (p *prefixes) nodesOf(v *view) func() *nodesOfView {
	if !slices.Contains(p.views, v) {
		p.views = append(p.views, v)
	}
	return sync.OnceValue(func() *nodesOfView { return p.filled()[v] })
}

// before returns the node of what a track has before an event or, if that is nil, of all of it.
func (p *prefixes) before(t track, event *variable) *term {
	nodes := p.nodesOf(t.view)
	if event == nil {
		return &term{free: setOf(t.owner), value: func() int64 { return int64(nodes().whole[p.words.Of[t.owner.at]]) }}
	}
	return &term{free: setOf(event), value: func() int64 { return int64(nodes().before[t.view.place(event.at)]) }}
}
