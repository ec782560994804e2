package text

import (
	"encoding/binary"
	"fmt"
	"io"
	"io/fs"
	"strings"
)

// MaxBytes bounds what is held in memory at once: a file that Read reads, after
// decompression, or a record in a Window.
const MaxBytes int64 = 2 << 30

// Read decompresses r if it is gzip, and decodes all of it.
func Read(name string, r io.Reader) (Source, error) { return ReadAs(name, r, Charset{}) }

// ReadAs is Read with the encoding to use if the file is not UTF-8.
func ReadAs(name string, r io.Reader, fallback Charset) (Source, error) {
	if done, ok := r.(decoded); ok {
		return done.source, nil
	}
	return read(name, r, fallback, MaxBytes)
}

// Reader returns a reader for which Read gives s again, at no cost.
func (s Source) Reader() io.Reader { return decoded{Reader: strings.NewReader(s.Text), source: s} }

type decoded struct {
	io.Reader
	source Source
}

func read(name string, r io.Reader, fallback Charset, most int64) (Source, error) {
	s := Source{Name: name}
	if r == nil {
		return s, s.Errorf(Invalid, "there is nothing to read from")
	}
	var data strings.Builder
	if file, ok := r.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > most {
				return s, s.tooLarge("has", info.Size(), most)
			}
			data.Grow(int(info.Size()))
		}
	}
	n, err := io.Copy(&data, io.LimitReader(r, most+1))
	if err != nil {
		return s, fmt.Errorf("reading %s: %w", Printable(name), err)
	} else if n > most {
		return s, s.tooLarge("has at least", n, most)
	}
	if !strings.HasPrefix(data.String(), gzipMagic) {
		return decode(name, data.String(), fallback)
	}
	expanded, err := s.gunzip(data.String(), most)
	if err != nil {
		return s, err
	}
	return decode(name, expanded, fallback)
}

func (s Source) tooLarge(verb string, size, most int64) *Error {
	return s.Errorf(Size, "the file %s %d bytes, and the limit is %d (%d GiB)", verb, size, most, most>>30)
}

func (s Source) gunzip(packed string, most int64) (string, error) {
	expand := func(to io.Writer) error {
		n, err := io.Copy(to, io.LimitReader(newGzipReader(strings.NewReader(packed)), most+1))
		if err != nil {
			return s.Errorf(Encoding, "the gzip data is damaged: %v", err)
		} else if n > most {
			return s.tooLarge("expands to at least", n, most)
		}
		return nil
	}
	// The trailer has the size modulo 4 GiB, of the last member only, so a file
	// that is packed suspiciously well is first measured without being kept.
	const greatestRatio = 1032 // that deflate can reach
	const usualRatio = 8       // of text
	if size := int64(len(packed)); size*greatestRatio > most {
		declared := int64(binary.LittleEndian.Uint32([]byte(packed[max(size-4, 0):] + "\x00\x00")))
		if declared > most && declared <= size*greatestRatio {
			return "", s.tooLarge("is damaged or expands to", declared, most)
		}
		if declared > size*usualRatio || declared < size {
			if err := expand(io.Discard); err != nil {
				return "", err
			}
		}
	}
	var data strings.Builder
	err := expand(&data)
	return data.String(), err
}
