package smv

import (
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/text"
)

// The constants, operators and functions of words, with the types that NuSMV's
// manual gives them. Nothing is converted unless the model says so.

func (f *flattener) word(n *node, scope *entity) *model.Expr {
	e := f.expression(n, scope)
	if !e.Type.IsWord() {
		f.fail(n.start(), text.Invalid, "this is %s, where a word is needed", e.Type)
	}
	return e
}

// width reads the number of bits of a word.
func (f *flattener) width(n *node, scope *entity) int {
	return f.requireWidth(f.integerConstant(n, scope), n.start())
}

func (f *flattener) requireWidth(width int64, at int) int {
	if width < 1 {
		f.fail(at, text.Invalid, "a word needs at least one bit, and this has %d", width)
	}
	if width > model.MaxWidth {
		f.fail(at, text.Size, "this word has more than %d bits, which is the limit", model.MaxWidth)
	}
	return int(width)
}

// conversionHint says how to give y the type of x, or the other way round.
func conversionHint(x, y *model.Expr) string {
	if !x.Type.IsWord() && y.Type.IsWord() {
		x, y = y, x
	}
	switch w := x.Type.Word; {
	case !x.Type.IsWord() && x.Type.Boolean:
		return truthHint(y)
	case !x.Type.IsWord(), y.Type.Boolean:
		return truthHint(x)
	case y.Type.IsWord() && y.Type.Word.Width != w.Width:
		return "; resize changes the width of a word"
	case y.Type.IsWord():
		return "; signed and unsigned convert a word"
	case y.Op == model.OpConst && w.Has(y.Value):
		return "; write " + y.Value.String() + " as " + spellWord(w, y.Value)
	case y.Type.Numeric():
		return "; toint converts a word"
	}
	return ""
}

func spellWord(w model.Word, v model.Value) string {
	digits, negative := strings.CutPrefix(v.String(), "-")
	prefix := "0ud"
	if negative {
		prefix = "-0sd"
	} else if w.Signed {
		prefix = "0sd"
	}
	return prefix + strconv.Itoa(w.Width) + "_" + digits
}

// wordParts splits a constant into its sign, base, width and digits.
var wordParts = regexp.MustCompile(`^0([us]?)([bodhBODH])(\d*)_(.*)$`)

// bases has each base of a constant, with the bits of a digit if that is a whole number.
var bases = map[string]struct{ radix, bits int }{"b": {2, 1}, "o": {8, 3}, "d": {10, 0}, "h": {16, 4}}

func (f *flattener) wordLiteral(n *node) *model.Expr {
	parts := wordParts.FindStringSubmatch(n.text)
	base, digits := bases[strings.ToLower(parts[2])], strings.ReplaceAll(parts[4], "_", "")
	width := int64(len(digits) * base.bits)
	if parts[3] != "" {
		width, _ = strconv.ParseInt(parts[3], 10, 64) // too many digits give the largest number
	} else if base.bits == 0 {
		f.fail(n.at, text.Syntax, "a decimal word needs its width, as in 0ud8_5")
	}
	w := model.Word{Width: f.requireWidth(width, n.at), Signed: parts[1] == "s"}
	if len(strings.TrimLeft(digits, "0")) > w.Width {
		f.fail(n.at, text.Invalid, "this does not fit in %s", text.Count(w.Width, "bit"))
	}
	value, ok := new(big.Int).SetString(digits, base.radix)
	if !ok || strings.HasPrefix(parts[4], "_") {
		f.fail(n.at, text.Syntax, "the digits of this word are no number in base %d", base.radix)
	}
	// A signed decimal may be one too large, so that a minus can make it the least value.
	tooLarge := w.Signed && base.bits == 0 && !w.Has(model.Number(new(big.Int).Neg(value)))
	if value.BitLen() > w.Width || tooLarge {
		f.fail(n.at, text.Invalid, "this does not fit in %s", model.Type{Word: w})
	}
	return f.WordConst(w, value)
}

// zeroLike returns 0 in the type of the number e.
func (f *flattener) zeroLike(e *model.Expr) *model.Expr {
	if e.Type.IsWord() {
		return f.WordConst(e.Type.Word, new(big.Int))
	}
	return f.Const(model.Int(0))
}

func (f *flattener) complement(x *model.Expr) *model.Expr {
	return f.bitwise("xor", x, f.WordConst(x.Type.Word, big.NewInt(-1)))
}

// bitwise applies a connective to each pair of bits.
func (f *flattener) bitwise(operator string, x, y *model.Expr) *model.Expr {
	switch operator {
	case "&":
		return f.WordOperation(model.OpBitAnd, x, y, model.Place{})
	case "|":
		return f.WordOperation(model.OpBitOr, x, y, model.Place{})
	case "xor":
		return f.WordOperation(model.OpBitXor, x, y, model.Place{})
	case "->":
		return f.bitwise("|", f.complement(x), y)
	}
	return f.complement(f.bitwise("xor", x, y))
}

func (f *flattener) shift(n *node, scope *entity) *model.Expr {
	x, by := f.word(n.args[0], scope), f.single(f.number(n.args[1], scope), n.args[1])
	if by.Type.Word.Signed {
		f.fail(n.args[1].start(), text.Invalid, "this is %s, and a shift is by an integer or an unsigned word", by.Type)
	}
	if n.text == "<<" {
		return f.WordOperation(model.OpShiftLeft, x, by, f.place(n.at))
	}
	return f.WordOperation(model.OpShiftRight, x, by, f.place(n.at))
}

func (f *flattener) concatenate(high, low *model.Expr, at int) *model.Expr {
	f.requireWidth(int64(high.Type.Word.Width+low.Type.Word.Width), at)
	return f.WordOperation(model.OpConcatenate, high, low, model.Place{})
}

// selectBits reads x[high:low].
func (f *flattener) selectBits(n *node, scope *entity) *model.Expr {
	x, high, low := f.word(n.args[0], scope), f.integerConstant(n.args[1], scope), f.integerConstant(n.args[2], scope)
	if top := int64(x.Type.Word.Width - 1); low < 0 || high < low || top < high {
		f.fail(n.at, text.Invalid, "[%d:%d] is not within [%d:0], the bits of this word from high to low", high, low, top)
	}
	return f.Bits(x, int(high), int(low))
}

// wordFunction reads a call of one of wordFunctions.
func (f *flattener) wordFunction(n *node, scope *entity) *model.Expr {
	switch n.text {
	case "word1":
		return f.Ite(f.condition(n.args[0], scope), f.WordConst(model.Bit, big.NewInt(1)), f.WordConst(model.Bit, new(big.Int)))
	case "uwconst", "swconst":
		value := model.Int(f.integerConstant(n.args[0], scope))
		w := model.Word{Width: f.width(n.args[1], scope), Signed: n.text == "swconst"}
		if !w.Has(value) {
			f.fail(n.args[0].start(), text.Invalid, "%s does not fit in %s", value, model.Type{Word: w})
		}
		return f.WordConst(w, value.Big())
	}
	x := f.word(n.args[0], scope)
	w := x.Type.Word
	switch n.text {
	case "resize":
		return f.resize(x, f.width(n.args[1], scope))
	case "extend":
		more := f.integerConstant(n.args[1], scope)
		if more < 0 {
			f.fail(n.args[1].start(), text.Invalid, "extend cannot take bits away; resize does")
		}
		return f.resize(x, f.requireWidth(int64(w.Width)+more, n.at))
	}
	if w.Signed == (n.text == "signed") {
		f.fail(n.args[0].start(), text.Invalid, "this is %s already", x.Type)
	}
	return f.Convert(x, model.Word{Width: w.Width, Signed: !w.Signed})
}

// resize changes the width of x. A signed word keeps its sign even when it is cut.
func (f *flattener) resize(x *model.Expr, width int) *model.Expr {
	from := x.Type.Word
	if from.Signed && width < from.Width {
		sign := f.Bits(x, from.Width-1, from.Width-1)
		if width == 1 {
			x = sign
		} else {
			x = f.WordOperation(model.OpConcatenate, sign, f.Bits(x, width-2, 0), model.Place{})
		}
	}
	return f.Convert(x, model.Word{Width: width, Signed: from.Signed})
}
