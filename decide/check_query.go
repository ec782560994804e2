package decide

// Check as a query: without alternation, the models are further conditions on the
// tracks, so all the methods of a query serve.

import (
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/symbolic"
)

func (c checking) isAlternationFree() bool { return c.leading == len(c.Prefix) }

func (c checking) byQuery() (found settling, ok bool) {
	var q *query
	// Whatever the body is, the models are automata, and can be large.
	if !prepareQuery(c.meter, c.leading < manyTracks, func() { found, ok = c.byAutomata() }, func() { q = c.newQuery() }) {
		return settling{words: found.words, method: automataMethod}, ok
	}
	words, name := q.answer()
	return settling{words: words, method: name}, true
}

func (c checking) newQuery() *query {
	shapes := rewrite.NewTable(c.meter, c.letters)
	given := []*formula.Expr{shapes.Of(c.Body, len(c.Prefix))}
	if !c.Prefix[0].Exists {
		given[0] = shapes.Not(given[0])
	}
	languages := map[*rule.Rule]*formula.Expr{}
	for t, model := range c.models {
		if languages[model] == nil {
			languages[model] = c.languageOf(shapes, model)
		}
		given = append(given, shapes.Rename(languages[model], []formula.Track{formula.Track(t)}))
	}
	q := &query{meter: c.meter, shapes: shapes, tracks: len(c.Prefix), given: shapes.And(given...), shortest: true}
	q.regular = !isFormula(c.Body) || q.tracks < manyTracks
	q.searchAutomata = func() solution {
		found, _ := c.byAutomata()
		return found.words
	}
	return q
}

// languageOf holds of the words of model, on track 0. It fails if there are none.
func (c checking) languageOf(shapes *rewrite.Table, model *rule.Rule) *formula.Expr {
	modelOnTrack(symbolic.NewSpace(c.meter, symbolic.FixedLayout(c.meter, c.letters, 1)), model, 0)
	ownLetters := body.Formula{Expr: formula.Release(formula.False, model.OwnLetters())}
	return shapes.And(shapes.Of(model.Body, 1), shapes.Of(ownLetters, 1))
}
