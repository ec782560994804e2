package monitor

// Searching all the cases afresh, for a rule whose tuples are too many to keep: one
// that relates many words at once, or one with an alternation after the last event.
// The search runs once on the cases that have ended, and once on all of them for a
// violation that letters alone show.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/symbolic/binding"
	"github.com/symnfh/symnfh/symbolic/match"
)

type search struct {
	*watcher
	shapes  *rewrite.Table
	leading []formula.Track
	// goal holds of the tuples of whole words that settle the verdict, and
	// goalSoFar of the prefixes that settle it however they go on.
	goal, goalSoFar *formula.Expr
	roles           [][]formula.Track

	searched int // nodes of the trie, at the last search
	credit   int64
}

// A search after every event would take the square of the log, so it is paid for.
const (
	// mostCredit is some tenths of a second, so that a short log is never put off.
	mostCredit = 1 << 25
	// creditPerEvent is a few times the work of reading one.
	creditPerEvent = 256
)

func newSearch(w *watcher) *search {
	prefix := w.rule.Prefix
	s := &search{watcher: w, shapes: rewrite.NewTable(w.meter, w.rule.Alphabet), credit: mostCredit}
	s.leading, s.goal = formula.FirstTracks(prefix.Leading(prefix[0].Exists)), s.shapes.Inner(w.rule)
	if !prefix[0].Exists {
		s.goal = s.shapes.Not(s.goal)
	}
	s.goalSoFar = s.shapes.False
	if prefix.AlternationFree() {
		s.goalSoFar = formula.Memoized(s.soFar)(s.goal)
	}
	if w.all {
		s.roles = s.shapes.Interchangeable(s.goal, s.leading)
	}
	return s
}

// soFar returns a node that holds of some prefixes only if n holds of all the words
// that start with them. It takes nothing for granted past the end of a track.
func (s *search) soFar(n *formula.Expr, recur func(*formula.Expr) *formula.Expr) *formula.Expr {
	t := s.shapes
	switch positive, _ := n.Unsigned(); {
	case positive.IsAtom(), positive.Op == formula.OpIff:
		known := []*formula.Expr{n}
		for _, track := range n.Tracks {
			known = append(known, t.Running(track))
		}
		return t.And(known...)
	case n.IsConstant(), n.Op == formula.OpRunning:
		return n
	case n.Op == formula.OpNot, n.Op == formula.OpState, n.Op.Step() < 0:
		return t.False
	case n.Op == formula.OpRelease:
		args := formula.Map(n.Args, recur)
		return t.Until(args[1], t.And(args...))
	}
	return t.WithArgs(n, formula.Map(n.Args, recur))
}

func (s *search) afterEvent(isNew bool) {
	s.credit = min(s.credit+creditPerEvent, mostCredit)
	if isNew && s.credit > 0 || s.credit >= mostCredit {
		s.catchUp()
	}
}

func (s *search) run() {
	before := s.meter.Spent()
	s.meter.Work(4 * len(s.at))
	var ended, all []int32
	taken := map[int32]bool{}
	for _, n := range s.at {
		if !taken[n] {
			taken[n], all = true, append(all, n)
			if s.isEnd(n) {
				ended = append(ended, n)
			}
		}
	}
	s.among(ended, s.goal)
	if len(ended) < len(all) {
		s.among(all, s.goalSoFar)
	}
	s.searched, s.credit = len(s.nodes), s.credit-(s.meter.Spent()-before)
}

// mostListed is the most variables whose tuples are all visited, to find every case in one.
const mostListed = 3

// among looks for goal on the words of some nodes.
func (s *search) among(nodes []int32, goal *formula.Expr) {
	if len(nodes) == 0 || goal == s.shapes.False || s.isDone() {
		return
	}
	words := s.wordsOf(nodes)
	finder := binding.NewFinder(s.meter, s.shapes, words, alphabet.NewPairings(words.Alphabet))
	settle := func(tuple []int32) {
		found := &settlement{tracks: s.leading}
		for _, word := range tuple {
			found.nodes = append(found.nodes, nodes[word])
		}
		s.settle(found)
	}
	first := finder.Find(goal, len(s.leading), nil)
	if first == nil {
		return
	}
	settle(first)
	switch {
	case !s.all:
	case len(s.leading) <= mostListed:
		finder.Each(goal, len(s.leading), func(box match.Box) { s.settleEachWord(box, nodes, settle) })
	default:
		for _, role := range s.roles {
			s.settleEachAs(role[0], finder, goal, nodes, settle)
		}
	}
}

func (s *search) wordsOf(nodes []int32) *alphabet.Words {
	residents := map[int32]int{}
	for c, n := range s.at {
		residents[n] = c
	}
	words := &alphabet.Words{Alphabet: s.encoder.Alphabet(), Letters: s.encoder.Codes()}
	s.meter.Work(4*len(s.at) + 4*len(words.Letters))
	for _, n := range nodes {
		words.Words = append(words.Words, s.cases.list[residents[n]].word)
	}
	return words
}

// settleEachWord settles a tuple of box for each of its words that is in none yet.
func (s *search) settleEachWord(box match.Box, nodes []int32, settle func([]int32)) {
	tuple := make([]int32, len(box))
	for t, words := range box {
		tuple[t] = words[0]
	}
	for t, words := range box {
		s.meter.Work(len(words))
		for _, tuple[t] = range words {
			if s.blame.settled[nodes[tuple[t]]] == nil {
				settle(tuple)
			}
		}
	}
}

// settleEachAs tries each word that is in no tuple yet as one of the variables.
func (s *search) settleEachAs(variable formula.Track, finder *binding.Finder, goal *formula.Expr, nodes []int32, settle func([]int32)) {
	swap := slices.Clone(s.leading)
	swap[0], swap[variable] = variable, 0
	goal = s.shapes.Rename(goal, swap)
	for word, n := range nodes {
		if s.blame.settled[n] != nil {
			continue
		}
		if tuple := finder.Find(goal, len(swap), []int32{int32(word)}); tuple != nil {
			tuple[0], tuple[variable] = tuple[variable], tuple[0]
			settle(tuple)
		}
	}
}
