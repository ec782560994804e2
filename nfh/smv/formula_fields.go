package smv

import (
	"regexp"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/parse"
	"github.com/symnfh/symnfh/internal/text"
)

// fieldSet gathers the fields of a formula, which declares none.
type fieldSet struct {
	names []string
	uses  map[string]*fieldUse
}

type fieldUse struct {
	asProposition bool
	constants     []string
}

// use adds a field if it is new, and returns its name.
func (s *fieldSet) use(name string) string {
	if s.uses == nil {
		s.uses = map[string]*fieldUse{}
	}
	if s.uses[name] == nil {
		s.names, s.uses[name] = append(s.names, name), &fieldUse{}
	}
	return name
}

func (p *formulaParser) proposition(n *node, track formula.Track) *formula.Expr {
	field := p.fields.use(n.String())
	p.fields.uses[field].asProposition = true
	return formula.In(track, field, alphabet.True)
}

func (p *formulaParser) hasValue(field string, track formula.Track, value string) *formula.Expr {
	use := p.fields.uses[p.fields.use(field)]
	use.constants = append(use.constants, value)
	return formula.In(track, field, value)
}

// alphabet has a proposition for each field that stands alone in property. The
// other fields are open.
func (p *formulaParser) alphabet(property *formula.Expr) *alphabet.Alphabet {
	if len(p.fields.names) > alphabet.MaxFields {
		panic(p.source.Errorf(text.Size, "the formula reads %d names, and the limit is %d", len(p.fields.names), alphabet.MaxFields))
	}
	var fields []alphabet.Field
	for _, name := range p.fields.names {
		use := p.fields.uses[name]
		field := alphabet.NewField(name, use.constants...)
		field.Open = true
		if use.asProposition {
			field = alphabet.Prop(name)
		}
		if len(field.With(use.constants...).Values) > len(field.Values) {
			panic(p.source.Errorf(text.Invalid, "%s is used as a boolean, and is also compared with %s",
				text.Quote(name), text.List(use.constants, 3)))
		}
		fields = append(fields, field)
	}
	letters, err := alphabet.NewInferred(fields...).WithComparisons([]*formula.Expr{property})
	if err != nil {
		panic(p.source.Errorf(err.Code, "%s", err.Message))
	}
	return letters
}

// namingDialect explains a syntax error by the dialect of a file that has no atom of AutoHyper's.
func namingDialect(source *text.Source, err error) error {
	if ownAtom.MatchString(source.Text) {
		return err
	}
	return parse.NamingDialect(source, err, `write AutoHyper's, as in "x"_A or {"x"_A = "x"_B}`)
}

var ownAtom = regexp.MustCompile(`["}]_\w`)
