package text

import (
	"bufio"
	"compress/gzip"
	"io"
)

const gzipMagic = "\x1f\x8b"

// gzipMembers reads one member after another. Unlike gzip.Reader it skips zeros
// after a member, with which tapes and block devices pad a file.
type gzipMembers struct {
	packed *bufio.Reader
	member *gzip.Reader
	// between means that member has ended.
	between bool
}

func newGzipReader(packed io.Reader) *gzipMembers {
	return &gzipMembers{packed: bufio.NewReaderSize(packed, pieceSize), member: new(gzip.Reader), between: true}
}

func (g *gzipMembers) Read(p []byte) (int, error) {
	if g.between {
		if err := g.nextMember(); err != nil {
			return 0, err
		}
	}
	n, err := g.member.Read(p)
	g.between = err == io.EOF
	if g.between {
		return n, nil
	}
	return n, err
}

func (g *gzipMembers) nextMember() error {
	for {
		next, err := g.packed.Peek(1)
		if err != nil {
			return err
		} else if next[0] != 0 {
			break
		}
		_, _ = g.packed.Discard(1) // it has been peeked
	}
	err := g.member.Reset(g.packed)
	g.member.Multistream(false)
	return err
}
