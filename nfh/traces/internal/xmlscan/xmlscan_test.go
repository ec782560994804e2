package xmlscan_test

import (
	"encoding/xml"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh/traces/internal/xmlscan"
)

const maxDepth = 20

// outline returns the values of each element's attributes, between brackets.
func outline(document string) (found []string, err error) {
	defer text.Catch(&err)
	s := xmlscan.New(text.NewWindow("f", iotest.OneByteReader(strings.NewReader(document)), text.Charset{}), maxDepth)
	var children func()
	children = func() {
		for s.Child() {
			found = append(found, "<")
			for _, a := range s.Attributes {
				found = append(found, strings.Join(strings.Fields(a.Value), " "))
			}
			children()
			found = append(found, ">")
		}
	}
	children()
	return found, nil
}

func outlineByStandardLibrary(document string) (found []string, ok bool) {
	in := xml.NewDecoder(strings.NewReader(document))
	for {
		token, err := in.Token()
		if err != nil {
			return found, err == io.EOF
		}
		switch element := token.(type) {
		case xml.StartElement:
			found = append(found, "<")
			for _, a := range element.Attr {
				found = append(found, strings.Join(strings.Fields(text.Normalize(a.Value)), " "))
			}
		case xml.EndElement:
			found = append(found, ">")
		}
	}
}

const sample = `<?xml version="1.0"?>
<!DOCTYPE log [ <!-- it's > --> <!ENTITY e "<a>"> ]>
<x:log xmlns:x = 'u"'><!-- <b> --><![CDATA[<c>]]><?p <d>?>text
<a k="&lt;&amp;&#233;&#x65;&#x301;>"
   v='a
b'/><a></a
></x:log>
<!-- end -->`

func TestSample(t *testing.T) {
	got, err := outline(sample)
	if want := []string{"<", `u"`, "<", "<&éé>", "a b", ">", "<", ">", ">"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestEveryCutInsideTheRootIsAnError(t *testing.T) {
	for end := strings.Index(sample, "<x:log") + 1; end < strings.Index(sample, "\n<!-- end"); end++ {
		if _, err := outline(sample[:end]); err == nil {
			t.Errorf("no error for %q", sample[:end])
		}
	}
}

func TestMistakes(t *testing.T) {
	for document, want := range map[string]string{
		"<a>\n<b>\n</a>":      "f:3:1: this is not XML: </a> stands where <b> must be closed",
		"<a>\n<b/>":           "f:2:5: the file is cut off: <a> is not closed",
		`<a k=v/>`:            "f:1:6: this is not XML: expected a value in quotes",
		`<a k="v/><b k="v"/>`: "f:1:6: this is not XML: the quote is not closed",
		`<a k="R & D"/>`:      "f:1:9: this is not XML: & must be written &amp;",
		`<a k="&#xD800;"/>`:   "is no character",
		`<a k="1" k="2"/>`:    "has k twice",
		`<a/><a/>`:            "f:1:5: a second root element",
		`<a/>b`:               "text outside the root",
		`</a>`:                "closes nothing",
		`<!DOCTYPE a [<!ENTITY e SYSTEM "e.txt">]><a k="&e;"/>`: "the entity &e; is not one of XML's five",
		strings.Repeat("<a>", 2*maxDepth):                       "the limit is 20",
	} {
		if _, err := outline(document); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", document, err, want)
		}
	}
}

// FuzzScanner checks that what both this and encoding/xml read, they read alike.
func FuzzScanner(f *testing.F) {
	f.Add(sample)
	f.Fuzz(func(t *testing.T, document string) {
		got, err := outline(document)
		want, ok := outlineByStandardLibrary(document)
		if err == nil && ok && !strings.ContainsAny(document, "\x00\uFEFF") && !slices.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}
