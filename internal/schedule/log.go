package schedule

import (
	"context"
	"slices"
	"sync"
)

// An Ending says how a method ended.
type Ending string

// The endings.
const (
	Answered    Ending = "answered"
	Stopped     Ending = "stopped" // while it could have gone on
	GaveUp      Ending = "gave up"
	SpentBudget Ending = "spent its budget"
	HitLimit    Ending = "hit a limit"
	Failed      Ending = "failed"
)

// An Entry is what a method did, in all the races that it took part in.
type Entry struct {
	Name   string
	Work   int64
	Ending Ending
}

// A Log lists the methods that ran, in the order in which they started. It has only the
// turns that were read, so it is the same on every run. Races inside a method with a name
// count as the work of that method. Another goroutine may read a Log while they run.
type Log struct {
	mutex   sync.Mutex
	entries []Entry
}

type logKey struct{}

// Observe returns a context under which races write to log.
func Observe(ctx context.Context, log *Log) context.Context {
	return context.WithValue(ctx, logKey{}, log)
}

func logOf(ctx context.Context) *Log {
	log, _ := ctx.Value(logKey{}).(*Log)
	return log
}

// Entries returns a copy of the list.
func (l *Log) Entries() []Entry {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return slices.Clone(l.entries)
}

// take empties the log of a step, which only its own goroutine uses. A method that has
// answered inside a step has not answered the question yet, so that is held back until the
// step ends.
func (l *Log) take(isLast bool) (entries []Entry) {
	if l == nil {
		return nil
	}
	entries, l.entries = l.entries, nil
	for i, e := range entries {
		if e.Ending == Answered && !isLast {
			entries[i].Ending, l.entries = Stopped, append(l.entries, Entry{Name: e.Name, Ending: Answered})
		}
	}
	return entries
}

func (l *Log) addTurn(name string, t turn) {
	if l == nil {
		return
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	added := t.inner
	if name != "" {
		added = []Entry{{Name: name, Work: t.used.Work, Ending: t.ending}}
	}
	for _, e := range added {
		i := slices.IndexFunc(l.entries, func(known Entry) bool { return known.Name == e.Name })
		if i < 0 {
			i, l.entries = len(l.entries), append(l.entries, Entry{Name: e.Name})
		}
		l.entries[i].Work += e.Work
		if l.entries[i].Ending != Answered {
			l.entries[i].Ending = e.Ending
		}
	}
}
