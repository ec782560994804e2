package formula

import "slices"

// Facts are what a Table knows of a formula that it made.
type Facts struct {
	// ID numbers the formulas of a Table from zero, arguments first.
	ID int32
	// OnPadding is its value on the empty zip.
	OnPadding bool
	// Steady means that it has that value wherever all of Tracks have ended, however
	// long the other words are. A padded formula is steady, and so are all its parts
	// that stand under no past operator.
	Steady bool
	// Tracks are those that it depends on, in order. Named leaves out those that
	// count only for the length of the zip.
	Tracks, Named []Track

	// Guard is set in an OpGuard.
	Guard *Expr
	// Machine and State are set in an OpState.
	Machine *Machine
	State   int32
	// NextBound is past the tracks that the quantifiers within bind, or zero.
	NextBound Track
	// Binder is set in a quantifier.
	Binder *Binder
}

// A Binder is the variables of one quantifier: Count tracks from First.
type Binder struct {
	// Block is that of the prefix which they came from.
	Block        int
	First, Count Track
}

// Binds reports whether t is one of the variables.
func (b *Binder) Binds(t Track) bool { return b.First <= t && t < b.First+b.Count }

// HasQuantifier reports whether a quantifier occurs in the formula.
func (f *Facts) HasQuantifier() bool { return f.NextBound > 0 }

// Reads reports whether the formula depends on t.
func (f *Facts) Reads(t Track) bool { return hasTrack(f.Tracks, t) }

// ByID orders the formulas of one Table.
func ByID(a, b *Expr) int { return int(a.ID - b.ID) }

// union merges the sorted lists that tracksOf gives for some formulas.
func union(formulas []*Expr, tracksOf func(*Expr) []Track) []Track {
	var widest, others []Track
	for _, e := range formulas {
		if tracks := tracksOf(e); len(tracks) > len(widest) {
			widest = tracks
		}
	}
	for _, e := range formulas {
		for _, t := range tracksOf(e) {
			if !hasTrack(widest, t) {
				others = append(others, t)
			}
		}
	}
	if others == nil {
		return widest
	}
	return sortedSet(append(others, widest...))
}

func tracksOf(e *Expr) []Track { return e.Tracks }
func namedOf(e *Expr) []Track  { return e.Named }

// sortedSet sorts tracks in place and drops repeats.
func sortedSet(tracks []Track) []Track {
	slices.Sort(tracks)
	return slices.Clip(slices.Compact(tracks))
}

func hasTrack(sorted []Track, t Track) bool {
	_, found := slices.BinarySearch(sorted, t)
	return found
}

func within(smaller, bigger []Track) bool {
	return len(smaller) <= len(bigger) && !slices.ContainsFunc(smaller, func(t Track) bool { return !hasTrack(bigger, t) })
}

// Map returns a new list with each formula changed.
func Map(formulas []*Expr, change func(*Expr) *Expr) []*Expr {
	changed := make([]*Expr, len(formulas))
	for i, e := range formulas {
		changed[i] = change(e)
	}
	return changed
}

// Memoized returns a recursive function over formulas that visits a shared part once.
// Its step gets the function itself, for the arguments.
func Memoized[T any](step func(e *Expr, recur func(*Expr) T) T) func(*Expr) T {
	done := map[*Expr]T{}
	var recur func(*Expr) T
	recur = func(e *Expr) T {
		result, known := done[e]
		if !known {
			result = step(e, recur)
			done[e] = result
		}
		return result
	}
	return recur
}
