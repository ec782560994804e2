package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/transform"
)

// pieceSize is large enough to spread the cost of a system call, and small
// enough to stay in the processor's cache.
const pieceSize = 64 << 10

// Window reads a file of any size, or a pipe, and holds only the text that its
// user has not yet skipped. It decodes as Read does. It never waits for more
// than the end of a line. Its methods panic on bad input, for Catch.
type Window struct {
	Name string
	// Text has been read and not skipped. Offsets count from its start. A slice of
	// it keeps a whole piece of the file in memory, so clone what is kept.
	Text string

	in      io.Reader
	decoder *decoder
	raw     []byte  // read, and not yet decoded
	ended   error   // why in gives no more
	fault   *damage // follows the text that is held
	before  string  // the start of the fault's line

	dropsColours bool
	cutColour    string // the start of a control sequence, which the next piece ends

	held   string          // ends in Text
	joined strings.Builder // is held if that has several pieces, and else empty
	origin cursor          // at the start of held
	latest cursor          // at the last offset whose position was asked for
}

// Position is a place in a file. Both numbers count from 1.
type Position struct{ Line, Column int }

type cursor struct {
	Position
	offset int
}

func (c cursor) movedTo(held string, offset int) cursor {
	passed := held[c.offset:offset]
	if last := strings.LastIndexByte(passed, '\n'); last >= 0 {
		c.Position = Position{Line: c.Line + strings.Count(passed, "\n"), Column: 1}
		passed = passed[last+1:]
	}
	c.Column += utf8.RuneCountInString(passed)
	c.offset = offset
	return c
}

// NewWindow starts to read r, which may be gzip, in the given encoding unless a
// byte-order mark says otherwise.
func NewWindow(name string, r io.Reader, charset Charset) *Window {
	start := cursor{Position: Position{Line: 1, Column: 1}}
	w := &Window{Name: name, origin: start, latest: start}
	if r == nil {
		panic(w.Errorf(Invalid, "there is nothing to read from"))
	}
	w.in = failureMarker{r}
	w.readSample()
	if bytes.HasPrefix(w.raw, []byte(gzipMagic)) {
		w.in = newGzipReader(w.unread())
		w.readSample()
	}
	w.skipHole()
	d, problem := newDecoder(name, string(w.raw[:min(len(w.raw), sampleSize)]), charset)
	if problem != nil {
		panic(problem)
	}
	w.decoder = d
	if table := d.charset.table; table != nil {
		w.in = transform.NewReader(w.unread(), table.NewDecoder())
	}
	return w
}

// readSample reads enough to tell the encoding, but stops at the end of a line.
func (w *Window) readSample() {
	for w.ended == nil && len(w.raw) < sampleSize && (len(w.raw) < 2 || !bytes.ContainsAny(w.raw, "\r\n")) {
		w.read()
	}
}

// skipHole drops the zeros at the start of a file. They are left when a log is
// truncated under a program that goes on writing at its old offset.
func (w *Window) skipHole() {
	if charset, _ := charsetOf(string(w.raw[:min(len(w.raw), sampleSize)]), Charset{}); charset.wide {
		return
	}
	for len(w.raw) > 0 && w.raw[0] == 0 {
		w.raw = w.raw[:copy(w.raw, bytes.TrimLeft(w.raw, "\x00"))]
		w.readSample()
	}
}

// unread returns the input from the start of raw on, for another layer to read.
func (w *Window) unread() io.Reader {
	rest := w.in
	if w.ended != nil {
		rest = endedReader{w.ended}
	}
	all := io.MultiReader(bytes.NewReader(w.raw), rest)
	w.raw, w.ended = nil, nil
	return all
}

type endedReader struct{ cause error }

func (r endedReader) Read([]byte) (int, error) { return 0, r.cause }

// failureMarker tells the errors of the underlying reader from those of gzip.
type failureMarker struct{ io.Reader }

func (r failureMarker) Read(p []byte) (int, error) {
	// As in bufio, a reader that keeps giving nothing is taken to be broken.
	const patience = 100
	for range patience {
		n, err := r.Reader.Read(p)
		if err != nil && err != io.EOF {
			return n, readFailure{err}
		}
		if n > 0 || err != nil || len(p) == 0 {
			return n, err
		}
	}
	return 0, readFailure{io.ErrNoProgress}
}

func (w *Window) fail(err error) {
	if failure, ok := errors.AsType[readFailure](err); ok {
		panic(readFailure{fmt.Errorf("reading %s: %w", Printable(w.Name), failure.error)})
	}
	panic(w.Errorf(Encoding, "the gzip data is damaged: %v", err))
}

func (w *Window) read() {
	if len(w.raw) == cap(w.raw) {
		w.requireRoom(len(w.raw))
		w.raw = append(make([]byte, 0, max(2*len(w.raw), pieceSize)), w.raw...)
	}
	n, err := w.in.Read(w.raw[len(w.raw):cap(w.raw)])
	w.raw, w.ended = w.raw[:len(w.raw)+n], err
}

func (w *Window) requireRoom(size int) {
	if int64(size) >= MaxBytes {
		panic(w.ErrorAt(0, Size, "the line or record that starts here passes the limit of %d GiB", MaxBytes>>30))
	}
}

// nextPiece returns whole lines, or part of a line that is longer than a piece.
// It returns "" at the end of the input.
func (w *Window) nextPiece() string {
	for searched := 0; ; w.read() {
		end := pieceEnd(w.raw, searched)
		if w.ended == io.EOF {
			end = len(w.raw)
		} else if w.ended != nil && end == 0 {
			w.fail(w.ended)
		}
		if end > 0 || w.ended != nil {
			piece := string(w.raw[:end])
			w.raw = w.raw[:copy(w.raw, w.raw[end:])]
			return piece
		}
		searched = len(w.raw)
	}
}

// pieceEnd returns 0 if raw cannot be cut yet. No line ends before searched.
func pieceEnd(raw []byte, searched int) int {
	for i := len(raw) - 1; i >= searched; i-- {
		if raw[i] == '\n' || raw[i] == '\r' {
			return i + 1
		}
	}
	if len(raw) == cap(raw) {
		// No accent combines across the start of an ASCII character.
		for i := len(raw) - 1; i > 0; i-- {
			if raw[i] < utf8.RuneSelf {
				return i
			}
		}
	}
	return 0
}

// More adds to the end of Text, and returns false at the end of the input. The
// lines before a fault in the encoding are given before it is reported.
func (w *Window) More() bool {
	for w.fault == nil {
		piece := w.nextPiece()
		if piece == "" {
			return false
		}
		piece, w.fault = w.decoder.clean(piece)
		if w.fault != nil {
			lineStart := strings.LastIndexByte(piece, '\n') + 1
			piece, w.before = piece[:lineStart], piece[lineStart:]
		}
		if w.dropsColours {
			piece = w.withoutColours(piece)
		}
		if piece != "" {
			w.hold(piece)
			return true
		}
	}
	w.hold(w.before + w.fault.rest)
	panic(w.Place(len(w.Text)-len(w.fault.rest), w.fault.cause))
}

// hold adds a piece, and forgets what was skipped, but for the context that an
// error shows.
func (w *Window) hold(piece string) {
	w.requireRoom(len(w.Text))
	drop := max(len(w.held)-len(w.Text)-2*excerptContext, 0)
	if w.Text == "" && strings.HasSuffix(w.held, "\n") {
		drop = len(w.held) // an error shows only its own line
	}
	for 0 < drop && drop < len(w.held) && !utf8.RuneStart(w.held[drop]) {
		drop--
	}
	if drop > 0 {
		w.origin = cursor{Position: w.positionInHeld(drop)}
		w.held, w.latest = w.held[drop:], w.origin
		w.joined.Reset()
	}
	if w.held == "" {
		w.held, w.Text = piece, piece
		return
	}
	w.joined.Grow(len(w.held) - w.joined.Len() + len(piece))
	w.joined.WriteString(w.held[w.joined.Len():])
	w.joined.WriteString(piece)
	w.held = w.joined.String()
	w.Text = w.held[len(w.held)-len(piece)-len(w.Text):]
}

// Skip drops the first n bytes of Text.
func (w *Window) Skip(n int) { w.Text = w.Text[n:] }

// Has reports whether Text reaches offset, after reading on if need be.
func (w *Window) Has(offset int) bool {
	for offset >= len(w.Text) {
		if !w.More() {
			return false
		}
	}
	return true
}

// Index returns the offset of the first s from an offset on, or -1 if the input
// ends first.
func (w *Window) Index(from int, s string) int {
	for {
		if at := strings.Index(w.Text[from:], s); at >= 0 {
			return from + at
		}
		from = max(from, len(w.Text)-len(s)+1)
		if !w.More() {
			return -1
		}
	}
}

// LineFrom returns the rest of the line from an offset on, with its \n if it has
// one. It returns "" at the end of the input.
func (w *Window) LineFrom(offset int) string {
	if end := w.Index(offset, "\n"); end >= 0 {
		return w.Text[offset : end+1]
	}
	return w.Text[offset:]
}

// Position finds an offset in the file. It is quick if the offsets ascend.
func (w *Window) Position(offset int) Position { return w.positionInHeld(w.inHeld(offset)) }

func (w *Window) positionInHeld(offset int) Position {
	if offset < w.latest.offset {
		w.latest = w.origin
	}
	w.latest = w.latest.movedTo(w.held, offset)
	return w.latest.Position
}

// Line returns that of the start of Text. Unlike Position it counts no characters, so
// it can be asked of every row.
func (w *Window) Line() int {
	offset := w.inHeld(0)
	if w.latest.offset > offset || offset == 0 || w.held[offset-1] != '\n' {
		return w.Position(0).Line
	}
	line := w.latest.Line + strings.Count(w.held[w.latest.offset:offset], "\n")
	w.latest = cursor{Position: Position{Line: line, Column: 1}, offset: offset}
	return line
}

func (w *Window) inHeld(offset int) int {
	return len(w.held) - len(w.Text) + min(max(offset, 0), len(w.Text))
}

// Place returns a copy of cause that points at an offset.
func (w *Window) Place(offset int, cause *Error) *Error {
	placed := Source{Name: w.Name, Text: w.held}.Place(w.inHeld(offset), cause)
	position := w.Position(offset)
	placed.Line, placed.Column = position.Line, position.Column
	return placed
}

// PlaceAt returns a copy of cause that points at text which is no longer held.
func (w *Window) PlaceAt(p Position, cause *Error) *Error {
	return &Error{Code: cause.Code, File: w.Name, Line: p.Line, Column: p.Column, Message: cause.Message}
}

// ErrorAt returns an Error that points at an offset.
func (w *Window) ErrorAt(offset int, code, format string, args ...any) *Error {
	return w.Place(offset, Errorf(code, format, args...))
}

// Errorf returns an Error about the whole file.
func (w *Window) Errorf(code, format string, args ...any) *Error {
	return Source{Name: w.Name}.Errorf(code, format, args...)
}

// Notes returns the doubts about the encoding of what has been read.
func (w *Window) Notes() []Note { return w.decoder.notes() }
