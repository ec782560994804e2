package binding

// Grouping words by what a node reads of them. A track that is only compared on
// its activities needs one word for each sequence of activities.

import (
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/table"
)

// A partition divides the words into classes, numbered by their first words.
type partition struct {
	classOf []int32
	firsts  []int32
	lists   [][]int32 // by class, once it is needed
}

// members returns the class of a word.
func (p *partition) members(word int32) []int32 {
	if p.lists == nil {
		p.lists = make([][]int32, len(p.firsts))
		for member, class := range p.classOf {
			p.lists[class] = append(p.lists[class], int32(member))
		}
	}
	return p.lists[p.classOf[word]]
}

// A feature is one thing that is read of a word, at one position or from it on.
type feature struct {
	// node reads only this word. If it is nil, the feature is a field.
	node  *formula.Expr
	field int
	span
}

// wholeLetter is the field of a feature that is all of them.
const wholeLetter = -1

type span struct {
	position int
	onwards  bool
}

// partitions keeps one of each partition.
type partitions struct {
	contents  table.Lists[int32]
	byContent []*partition
	byFeature map[feature]*partition
	joins     map[[2]*partition]*partition
}

// partitionBy groups the words that have the same signature.
func (f *Finder) partitionBy(signature func(word int32, buffer []int32) []int32) *partition {
	var signatures table.Lists[int32]
	var buffer []int32
	p := &partition{classOf: make([]int32, len(f.words.Words))}
	for word := range int32(len(p.classOf)) {
		buffer = signature(word, buffer[:0])
		f.meter.Work(2 + len(buffer)/2)
		class, isNew := signatures.Intern(buffer)
		p.classOf[word] = class
		if isNew {
			p.firsts = append(p.firsts, word)
		}
	}
	id, isNew := f.partitions.contents.Intern(p.classOf)
	if isNew {
		f.partitions.byContent = append(f.partitions.byContent, p)
	}
	return f.partitions.byContent[id]
}

// joined returns the partition that tells apart what either does. Nil tells nothing.
func (f *Finder) joined(a, b *partition) *partition {
	switch {
	case a == nil:
		return b
	case a == b, b == nil:
		return a
	}
	key := [2]*partition{a, b}
	if f.partitions.joins[key] == nil {
		f.partitions.joins[key] = f.partitionBy(func(word int32, buffer []int32) []int32 {
			return append(buffer, a.classOf[word], b.classOf[word])
		})
	}
	return f.partitions.joins[key]
}

func (f *Finder) partitionOf(read feature) *partition {
	if f.partitions.byFeature[read] == nil {
		f.partitions.byFeature[read] = f.partitionBy(func(word int32, buffer []int32) []int32 {
			return f.signature(read, word, buffer)
		})
	}
	return f.partitions.byFeature[read]
}

// oneClass is the partition of a track that nothing reads.
func (f *Finder) oneClass() *partition { return f.partitionOf(feature{node: f.formulas.True}) }

func (f *Finder) signature(read feature, word int32, buffer []int32) []int32 {
	letters := f.words.Words[word]
	end := len(letters)
	if !read.onwards {
		end = min(end, read.position+1)
	}
	if read.node != nil {
		o := f.compile(read.node)
		f.load(word)
		for position := read.position; position < end; position++ {
			if f.read(o, position) != o.OnPadding {
				buffer = append(buffer, int32(position))
			}
		}
		return buffer
	}
	for _, letter := range letters[min(read.position, end):end] {
		if read.field != wholeLetter {
			letter = f.words.Letters[letter][read.field]
		}
		buffer = append(buffer, letter)
	}
	return buffer
}

// viewsOf returns, for each track of r, classes of words that r treats alike there.
func (f *Finder) viewsOf(r *relation) []*partition {
	if r.views != nil {
		return r.views
	}
	w := featureWalk{Finder: f, views: make([]*partition, len(r.node.Tracks)), seen: map[visit]bool{}}
	w.walk(r.node, span{position: r.position})
	for t, view := range w.views {
		if view == nil {
			w.views[t] = f.oneClass()
		}
	}
	r.views = w.views
	return r.views
}

type featureWalk struct {
	*Finder
	views []*partition
	seen  map[visit]bool
}

type visit struct {
	node *formula.Expr
	span
}

func (w featureWalk) walk(n *formula.Expr, at span) {
	if w.seen[visit{node: n, span: at}] || at.position >= w.longest {
		return
	}
	w.seen[visit{node: n, span: at}] = true
	w.meter.Work(4)
	switch {
	case len(n.Tracks) == 1 && n.Steady && !n.HasQuantifier():
		w.add(n.Tracks[0], feature{node: w.formulas.Compact(n), span: at})
		return
	case n.IsAtom():
		w.atom(n, at)
	case n.Op == formula.OpRunning:
		for _, t := range n.Tracks {
			w.add(t, feature{node: w.formulas.Running(0), span: at})
		}
	case n.Op == formula.OpState:
		for _, g := range n.Machine.Guards {
			w.walk(g, span{position: at.position, onwards: true})
		}
	case n.Op.Step() < 0:
		at = span{onwards: true}
	case n.Op.IsNext():
		at.position++
	case n.Op.IsFixpoint():
		at.onwards = true
	}
	for _, arg := range n.Args {
		w.walk(arg, at)
	}
}

func (w featureWalk) atom(e *formula.Expr, at span) {
	for i, t := range []formula.Track{e.Track, e.Other} {
		field := wholeLetter
		if e.Op != formula.OpSameLetter {
			field, _ = w.words.Alphabet.Index(e.Fields()[i])
		}
		w.add(t, feature{field: field, span: at})
	}
}

// add ignores the tracks that quantifiers bind, and those that tell all words apart.
func (w featureWalk) add(t formula.Track, read feature) {
	if int(t) >= len(w.views) || w.views[t] != nil && len(w.views[t].firsts) == len(w.words.Words) {
		return
	}
	w.views[t] = w.joined(w.views[t], w.partitionOf(read))
}

// jointView returns classes of words that r treats alike on each of some tracks.
func (f *Finder) jointView(r *relation, tracks ...formula.Track) (view *partition) {
	for _, t := range tracks {
		view = f.joined(view, f.viewsOf(r)[t])
	}
	return view
}
