package main

import (
	"slices"
	"sync"

	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/nfh"
)

// notebook keeps the notes of a call for its JSON object.
type notebook struct {
	mutex sync.Mutex
	notes []nfh.Note
}

type noteJSON struct {
	Code    string `json:"code"`
	Message string `json:"message"`
}

// note shows each new note on standard error at once, and keeps it.
func (c *call) note(notes ...nfh.Note) {
	for _, note := range notes {
		if c.notebook.add(note) {
			c.progress.note("symnfh: note: %s", note.Message)
		}
	}
}

// noteDoubts is for operands that are compared or combined as equals.
func (c *call) noteDoubts(operands ...*nfh.NFH) {
	specs := make([]*rule.Rule, len(operands))
	for i, a := range operands {
		specs[i] = inside(a)
	}
	c.note(rule.NotesAs[nfh.Note](rule.Doubts(specs...))...)
}

func (b *notebook) add(note nfh.Note) (isNew bool) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if slices.Contains(b.notes, note) {
		return false
	}
	b.notes = append(b.notes, note)
	return true
}

func (b *notebook) json() (written []noteJSON) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	for _, note := range b.notes {
		written = append(written, noteJSON(note))
	}
	return written
}
