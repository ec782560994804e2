package residual

// Whether a state can still be met. That is a question about letters which have not
// come, so it is asked over an alphabet with spare values in each open field.

import (
	"slices"
	"strconv"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/table"
	"github.com/symnfh/symnfh/symbolic/words"
)

type viability struct {
	asked   table.Lists[int32] // a state, and then the tracks that have ended
	answers []bool
	key     []int32
}

// viabilityBudget is some tens of milliseconds. Rules of a few lines need a hundredth of it.
const viabilityBudget = 1 << 22

// IsViable reports whether some legal rest of the words meets q, after a letter in
// which the tracks that have ended hold Padding. False is proved. True is not if
// the search was too long, or if it rests on a comparison of open fields.
func (mc *Machine) IsViable(q State, last []int32) bool {
	switch {
	case q == Nothing:
		return false
	case mc.Accepts(q):
		return true
	}
	h := &mc.viability
	h.key = append(h.key[:0], int32(q))
	for t, letter := range last {
		if letter == Padding {
			h.key = append(h.key, int32(t))
		}
	}
	ended := h.key[1:]
	if len(ended) == mc.tracks {
		return false
	}
	mc.meter.Work(2 + len(last))
	id, isNew := h.asked.Intern(h.key)
	if isNew {
		h.answers = append(h.answers, true)
		mc.meter.Try(viabilityBudget, func() { h.answers[id] = mc.canBeMet(q, ended) })
	}
	return h.answers[id]
}

func (mc *Machine) canBeMet(q State, ended []int32) bool {
	conditions := []*formula.Expr{mc.Formula(q)}
	for _, t := range ended {
		conditions = append(conditions, mc.formulas.Not(mc.formulas.Running(formula.Track(t))))
	}
	return words.Satisfiable(mc.meter, mc.formulas, mc.tracks, mc.formulas.And(conditions...))
}

// abstracted returns b on tracks, and an alphabet with a letter for each kind that
// may come. Spare values tell equal from different, but cannot stand for all numbers.
// So each comparison of an open field becomes a proposition that is free to be
// true or false.
func (mc *Machine) abstracted(m *limit.Meter, b body.Body, tracks []formula.Track) (body.Body, *alphabet.Alphabet) {
	fields := slices.Clone(mc.declared.Fields)
	for i, f := range fields {
		fields[i].Open = f.Open || mc.declared.Inferred && !f.Prop
	}
	known := alphabet.New(fields...)
	isOpen := func(field string) bool { return known.Field(field).Open }

	mc.hidden = map[string]*formula.Expr{}
	standIns := map[formula.AtomKey]*formula.Expr{}
	rewrite := formula.Rewriter(func(e *formula.Expr) *formula.Expr {
		m.Work(4)
		e = e.OnTracks(tracks)
		if e.Comparison == nil || !slices.ContainsFunc(e.Fields(), isOpen) {
			return e
		}
		if standIns[e.Key()] == nil {
			name := "\xff" + strconv.Itoa(len(standIns)) // not UTF-8, so in no file
			fields, mc.hidden[name] = append(fields, alphabet.Prop(name)), e
			standIns[e.Key()] = standIn(e, name)
		}
		return standIns[e.Key()]
	})
	rewritten := body.Rewritten(m, b, rewrite)
	return rewritten, alphabet.New(fields...).WithSpares(mc.tracks)
}

// standIn is a comparison that asks a proposition where both tracks have letters.
func standIn(e *formula.Expr, proposition string) *formula.Expr {
	asked := formula.In(e.Track, proposition, alphabet.True)
	switch e.Op {
	case formula.OpBound:
		return asked
	case formula.OpCompare:
		return formula.And(formula.Not(formula.Ended(e.Other)), asked)
	}
	return formula.Ite(formula.Ended(e.Other), formula.Ended(e.Track), asked)
}
