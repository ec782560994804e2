package text

import "strings"

// colourStart opens the control sequences of ECMA-48 that programs colour their output with.
const colourStart = "\x1b["

// HasColours reports whether s has a terminal's control sequence.
func HasColours(s string) bool { return strings.Contains(s, colourStart) }

// DropsColours reports whether DropColours has been called.
func (w *Window) DropsColours() bool { return w.dropsColours }

// DropColours removes the control sequences from Text and from all that follows.
// Offsets into Text are void afterwards.
func (w *Window) DropColours() {
	if w.dropsColours {
		return
	}
	w.dropsColours = true
	skipped := w.held[:w.inHeld(0)]
	plain := w.withoutColours(w.Text)
	w.joined.Reset()
	w.held = skipped + plain
	w.Text, w.latest = w.held[len(skipped):], w.origin
}

// withoutColours holds back a sequence that the end of the piece cuts.
func (w *Window) withoutColours(piece string) string {
	const longest = 64 // two colours of 24 bits and every style
	piece, w.cutColour = w.cutColour+piece, ""
	if !strings.Contains(piece, colourStart[:1]) {
		return piece
	}
	var plain strings.Builder
	for {
		before, sequence, found := strings.Cut(piece, colourStart[:1])
		plain.WriteString(before)
		if !found {
			return plain.String()
		}
		parameters, isSequence := strings.CutPrefix(sequence, colourStart[1:])
		rest := strings.TrimLeft(parameters, "0123456789;:?")
		switch {
		case rest == "" && len(sequence) < longest:
			w.cutColour = piece[len(before):]
			return plain.String()
		case isSequence && rest != "" && '@' <= rest[0] && rest[0] <= '~':
			piece = rest[1:]
		default:
			plain.WriteString(colourStart[:1])
			piece = sequence
		}
	}
}
