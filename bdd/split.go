package bdd

// Case is what is Left of a function wherever its Guard holds.
type Case struct{ Guard, Left Node }

// Cases splits f by the variables that are chosen. The guards read only those,
// are disjoint and cover everything; what is left reads none, and differs from
// case to case. It is quickest if the chosen variables are on top.
func (m *Manager) Cases(f Node, chosen []bool) []Case {
	s := splitter{manager: m, chosen: chosen, done: map[Node][]Case{}, last: -1}
	for level, isChosen := range chosen {
		if isChosen {
			s.last = Level(level)
		}
	}
	return s.split(f)
}

type splitter struct {
	manager *Manager
	chosen  []bool
	last    Level
	done    map[Node][]Case
}

func (s *splitter) split(f Node) []Case {
	level, low, high := s.manager.Top(f)
	if level > s.last {
		return []Case{{Guard: True, Left: f}}
	}
	if s.done[f] == nil {
		lows, highs := s.split(low), s.split(high)
		s.manager.meter.Work(8 * (len(lows) + len(highs)))
		if s.chosen[level] {
			s.done[f] = s.either(level, lows, highs)
		} else {
			s.done[f] = s.both(level, lows, highs)
		}
	}
	return s.done[f]
}

// either joins the cases below a chosen variable.
func (s *splitter) either(level Level, lows, highs []Case) []Case {
	m := s.manager
	whenHigh := make(map[Node]Node, len(highs))
	for _, c := range highs {
		whenHigh[c.Left] = c.Guard
	}
	var cases []Case
	for _, c := range lows {
		cases = append(cases, Case{Guard: m.Branch(level, c.Guard, whenHigh[c.Left]), Left: c.Left})
		delete(whenHigh, c.Left)
	}
	for _, c := range highs {
		if whenHigh[c.Left] != False {
			cases = append(cases, Case{Guard: m.Branch(level, False, c.Guard), Left: c.Left})
		}
	}
	return cases
}

// both joins the cases below a variable that is left.
func (s *splitter) both(level Level, lows, highs []Case) []Case {
	m := s.manager
	var cases []Case
	for _, low := range lows {
		m.meter.Work(len(highs))
		for _, high := range highs {
			if guard := m.And(low.Guard, high.Guard); guard != False {
				cases = append(cases, Case{Guard: guard, Left: m.Branch(level, low.Left, high.Left)})
			}
		}
	}
	return cases
}
