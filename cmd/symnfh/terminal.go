package main

import (
	"fmt"
	"os"
	"strconv"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/text"
)

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" }

func colouredVerdict(verdict string, onTerminal bool) string {
	if !onTerminal || os.Getenv("NO_COLOR") != "" {
		return verdict
	}
	code := map[string]string{"yes": "32", "no": "31", "unknown": "33"}[verdict]
	return "\x1b[1;" + code + "m" + verdict + "\x1b[0m"
}

// width returns the columns that the result should fit, or 0 if nothing says.
func (c *call) width() int {
	if columns, err := strconv.Atoi(os.Getenv("COLUMNS")); err == nil && columns > 0 {
		return columns
	}
	if !c.toTerminal() {
		return 0
	}
	columns, _, _ := term.GetSize(int(os.Stdout.Fd())) // 0 on an error
	return columns
}

// progress is the one updating line on standard error.
type progress struct {
	mutex          sync.Mutex
	shown, stopped bool
	last           time.Duration
}

const (
	eraseLine = "\r\x1b[K"
	// quietStart spares quick calls a line that would only flicker.
	quietStart = time.Second
	// redrawEvery is as fast as anyone reads the numbers.
	redrawEvery = 100 * time.Millisecond
)

func (p *progress) update(counts *limit.Stats, elapsed time.Duration) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.stopped || elapsed < quietStart || elapsed-p.last < redrawEvery {
		return
	}
	p.last = elapsed
	p.stopped = !isTerminal(os.Stderr)
	if p.stopped {
		return
	}
	phase := "reading"
	if named := counts.Phase.Load(); named != nil {
		phase = text.Printable(*named)
	}
	line := []rune(fmt.Sprintf("%s: %d states, %d nodes, %.1f s", phase, counts.States.Load(), counts.Nodes.Load(), elapsed.Seconds()))
	// A line that wraps cannot be erased.
	if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 0 {
		for text.Width(string(line)) >= width {
			line = line[:len(line)-1]
		}
	}
	fmt.Fprint(os.Stderr, eraseLine, string(line))
	p.shown = true
}

func (p *progress) erase() {
	if p.shown {
		fmt.Fprint(os.Stderr, eraseLine)
		p.shown = false
	}
}

// stop removes the line for good.
func (p *progress) stop() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.erase()
	p.stopped = true
}

// note writes a line to standard error, above the progress line.
func (p *progress) note(format string, args ...any) {
	p.mutex.Lock()
	p.erase()
	p.mutex.Unlock() // so that a blocked write cannot hold up the supervisor
	fmt.Fprintln(os.Stderr, text.Printable(fmt.Sprintf(format, args...)))
}
