package check

// Check as a query: without alternation, the models are further conditions on the
// tracks, so all the methods of a query serve.

import (
	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/symbolic"
)

// becomesQuery leaves a pair to the automata, unless another method is asked for.
func (c Question) becomesQuery() bool { return c.isAlternationFree() && (c.isWide() || c.Only != "") }

func (c Question) byQuery() (Answer, bool) {
	// Whatever the body is, the models are automata, and can be large.
	automata := query.Fair
	if c.leading < query.ManyTracks {
		automata = query.Good
	}
	words, q := query.Prepare(c.meter, c.Only, automata, c.searchAutomata, c.newQuery)
	if q == nil {
		return Answer{Words: words, Method: query.Automata}, true
	}
	words, name := q.Answer(c.Only)
	return Answer{Words: words, Method: name}, name != ""
}

func (c Question) searchAutomata(m *limit.Meter) query.Solution {
	found, _ := c.Fork(m).byAutomata()
	return found.Words
}

func (c Question) newQuery(m *limit.Meter) *query.Query {
	c = c.Fork(m)
	formulas := rewrite.NewTable(c.meter, c.letters)
	given := []*formula.Expr{formulas.Of(c.Body, len(c.Prefix))}
	if !c.Prefix[0].Exists {
		given[0] = formulas.Not(given[0])
	}
	languages := map[*rule.Rule]*formula.Expr{}
	for t, model := range c.models {
		if languages[model] == nil {
			languages[model] = c.languageOf(formulas, model)
		}
		given = append(given, formulas.Rename(languages[model], []formula.Track{formula.Track(t)}))
	}
	q := query.New(m, formulas, len(c.Prefix), formulas.And(given...))
	q.Shortest, q.Regular, q.SearchAutomata = true, true, c.searchAutomata
	return q
}

// languageOf holds of the words of model, on track 0. It fails if there are none.
func (c Question) languageOf(formulas *rewrite.Table, model *rule.Rule) *formula.Expr {
	modelOnTrack(symbolic.NewSpace(c.meter, symbolic.FixedLayout(c.meter, c.letters, 1)), model, 0)
	ownLetters := body.Formula{Expr: formula.Release(formula.False, model.OwnLetters())}
	return formulas.And(formulas.Of(model.Body, 1), formulas.Of(ownLetters, 1))
}
