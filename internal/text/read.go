package text

import (
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"
	"io/fs"
	"strings"
)

// MaxBytes bounds a file after decompression. A file is held whole in memory.
const MaxBytes int64 = 2 << 30

// Read decompresses r if it is gzip, and decodes all of it.
func Read(name string, r io.Reader) (Source, error) { return read(name, r, MaxBytes) }

func read(name string, r io.Reader, most int64) (Source, error) {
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
	if n, err := io.Copy(&data, io.LimitReader(r, most+1)); err != nil {
		return s, fmt.Errorf("reading %s: %w", Printable(name), err)
	} else if n > most {
		return s, s.tooLarge("has at least", n, most)
	}
	if !strings.HasPrefix(data.String(), "\x1f\x8b") {
		return Decode(name, data.String())
	}
	expanded, err := s.gunzip(data.String(), most)
	if err != nil {
		return s, err
	}
	return Decode(name, expanded)
}

func (s Source) tooLarge(verb string, size, most int64) *Error {
	return s.Errorf(Size, "the file %s %d bytes, and the limit is %d (%d GiB)", verb, size, most, most>>30)
}

func (s Source) gunzip(packed string, most int64) (string, error) {
	expand := func(to io.Writer) error {
		r, err := gzip.NewReader(strings.NewReader(packed))
		var n int64
		if err == nil {
			n, err = io.Copy(to, io.LimitReader(r, most+1))
		}
		if err != nil {
			return s.Errorf(Encoding, "the gzip data is damaged: %v", err)
		} else if n > most {
			return s.tooLarge("expands to at least", n, most)
		}
		return nil
	}
	// Deflate expands by at most 1032. The trailer has the size modulo 4 GiB, of
	// the last member only, so a file that is packed suspiciously well is first
	// measured without being kept.
	const greatestRatio, usualRatio = 1032, 8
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
