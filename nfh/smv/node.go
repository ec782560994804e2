package smv

import (
	"slices"
	"strings"
)

type nodeKind uint8

const (
	nodeBoolean nodeKind = iota // text is TRUE or FALSE
	nodeNumber
	nodeWord // a constant such as 0ud8_5
	nodeName
	nodeMember // args[0].text
	nodeIndex  // args[0][args[1]]
	nodeBits   // args[0][args[1]:args[2]]
	nodeUnary  // text is the operator
	nodeInfix  // text is the operator; only & and | have more than two args
	nodeIte
	nodeCase // a condition, its branch, and so on
	nodeSet
	nodeArray
	nodeCall // text is the function

	// Only formulas have these.
	nodeText // a quoted constant
	nodeOn   // args[0] on the track of the variable named text
)

// node is an expression as it is written.
type node struct {
	kind nodeKind
	// bracketed means that it stands in parentheses of its own.
	bracketed bool
	depth     int32
	text      string
	args      []*node
	// at is the offset of its operator, or else of its start.
	at int
}

func (n *node) isName() bool {
	return n.kind == nodeName || n.kind == nodeMember || n.kind == nodeIndex
}

func (n *node) isInfix(operators ...string) bool {
	return n.kind == nodeInfix && slices.Contains(operators, n.text)
}

func (n *node) isCall(functions ...string) bool {
	return n.kind == nodeCall && slices.Contains(functions, n.text)
}

// start returns the offset of its first token.
func (n *node) start() int {
	for n.kind == nodeMember || n.kind == nodeIndex || n.kind == nodeBits || n.kind == nodeInfix || n.kind == nodeIte {
		n = n.args[0]
	}
	return n.at
}

// String writes n in the syntax of SMV, without the tracks of a formula.
func (n *node) String() string {
	var b strings.Builder
	n.write(&b)
	return b.String()
}

func (n *node) write(b *strings.Builder) {
	switch n.kind {
	case nodeOn:
		n.args[0].write(b)
	case nodeMember:
		n.args[0].write(b)
		b.WriteString("." + n.text)
	case nodeIndex:
		n.args[0].writeOperand(b, nodeUnary, nodeInfix, nodeIte)
		writeList(b, "[", n.args[1:], "]")
	case nodeBits:
		n.args[0].writeOperand(b, nodeUnary, nodeInfix, nodeIte)
		writeList(b, "[", n.args[1:2], ":")
		writeList(b, "", n.args[2:], "]")
	case nodeUnary:
		b.WriteString(n.text)
		n.args[0].writeOperand(b, nodeUnary, nodeInfix, nodeIte)
	case nodeInfix, nodeIte:
		n.writeOperation(b)
	case nodeCase:
		b.WriteString("case ")
		for i, arg := range n.args {
			arg.write(b)
			b.WriteString([]string{" : ", "; "}[i%2])
		}
		b.WriteString("esac")
	case nodeSet:
		writeList(b, "{", n.args, "}")
	case nodeArray:
		writeList(b, "[", n.args, "]")
	case nodeCall:
		writeList(b, n.text+"(", n.args, ")")
	default:
		b.WriteString(n.text)
	}
}

func (n *node) writeOperation(b *strings.Builder) {
	for i, arg := range n.args {
		switch {
		case i > 0 && n.kind == nodeIte:
			b.WriteString([]string{" ? ", " : "}[i-1])
		case i > 0:
			b.WriteString(" " + n.text + " ")
		}
		if i == 0 && n.isInfix("+", "-") && arg.isInfix("+", "-") {
			arg.write(b) // a long sum must not come back as deep nesting
		} else {
			arg.writeOperand(b, nodeInfix, nodeIte)
		}
	}
}

// writeOperand puts n in parentheses if it has one of the loose kinds.
func (n *node) writeOperand(b *strings.Builder, loose ...nodeKind) {
	for n.kind == nodeOn {
		n = n.args[0]
	}
	if slices.Contains(loose, n.kind) {
		writeList(b, "(", []*node{n}, ")")
	} else {
		n.write(b)
	}
}

func writeList(b *strings.Builder, opening string, items []*node, closing string) {
	b.WriteString(opening)
	for i, item := range items {
		if i > 0 {
			b.WriteString(", ")
		}
		item.write(b)
	}
	b.WriteString(closing)
}
