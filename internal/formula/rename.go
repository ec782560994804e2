package formula

import "slices"

// Rename returns e with track i read on tracks[i]. Several may become one, and
// those past the end of tracks stay.
func (t *Table) Rename(e *Expr, tracks []Track) *Expr {
	return t.Renamed(e, func(track Track) Track {
		if int(track) < len(tracks) {
			return tracks[track]
		}
		return track
	})
}

// Compact returns e on the tracks from 0, in the order of its Tracks. Formulas that
// differ only by a renaming that keeps that order have one compact form.
func (t *Table) Compact(e *Expr) *Expr {
	return t.Renamed(e, func(track Track) Track {
		if i, free := slices.BinarySearch(e.Tracks, track); free {
			return Track(i)
		}
		return track
	})
}

// Swapped returns e with two tracks exchanged.
func (t *Table) Swapped(e *Expr, a, b Track) *Expr {
	return t.Renamed(e, func(track Track) Track {
		switch track {
		case a:
			return b
		case b:
			return a
		}
		return track
	})
}

// Renamed returns e with each track read on the one that to gives.
func (t *Table) Renamed(e *Expr, to func(Track) Track) *Expr {
	stays := func(e *Expr) bool { return !slices.ContainsFunc(e.Tracks, func(t Track) bool { return to(t) != t }) }
	return t.replace(e, stays, func(leaf *Expr) *Expr {
		if leaf.IsAtom() {
			return t.atomOn(leaf, to)
		}
		tracks := make([]Track, len(leaf.Tracks))
		for i, track := range leaf.Tracks {
			tracks[i] = to(track)
		}
		return t.Running(tracks...)
	})
}

// WithLongest returns e with longest in place of the sorted tracks, in each
// OpRunning that reads them all. That changes nothing if its word is as long as
// the longest of theirs.
func (t *Table) WithLongest(e *Expr, tracks []Track, longest Track) *Expr {
	stays := func(e *Expr) bool { return len(e.Tracks) < len(tracks) }
	return t.replace(e, stays, func(leaf *Expr) *Expr {
		if leaf.Op != OpRunning || !within(tracks, leaf.Tracks) {
			return leaf
		}
		others := slices.DeleteFunc(slices.Clone(leaf.Tracks), func(track Track) bool { return hasTrack(tracks, track) })
		return t.Running(append(others, longest)...)
	})
}

// replace changes the atoms and the OpRunning in e, and in its automata, but not in
// the parts that stay.
func (t *Table) replace(e *Expr, stays func(*Expr) bool, change func(leaf *Expr) *Expr) *Expr {
	done := map[*Expr]*Expr{}
	var visit func(*Expr) *Expr
	visit = func(e *Expr) *Expr {
		t.meter.Work(1)
		if stays(e) {
			return e
		}
		result := done[e]
		switch {
		case result != nil:
			return result
		case e.Op == OpState:
			result = t.State(t.withGuards(e.Machine, Map(e.Machine.Guards, visit)), e.State)
		case e.Args == nil:
			result = change(e)
		default:
			result = t.WithArgs(e, Map(e.Args, visit))
		}
		done[e] = result
		return result
	}
	return visit(e)
}

// WithArgs returns the operator of e over other arguments.
func (t *Table) WithArgs(e *Expr, args []*Expr) *Expr {
	switch {
	case e.Binder != nil:
		return t.Quantifier(e.Op, e.Binder, args[0])
	case e.Op.IsNext() && e.Steady:
		return t.Next(args[0])
	}
	return t.Apply(e.Op, args...)
}
