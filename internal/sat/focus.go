package sat

// A query about a few gates of a large circuit need not give values to the others:
// whatever their inputs are, they have some value. So a Solver can confine its
// decisions and propagation to a focus, which is the cone of influence of the query
// and of the clauses that are not definitions of gates. This follows Su, Yang and
// Ci's "Deeply optimizing the SAT solver for the IC3 algorithm".

type focus struct {
	on bool
	// variables has each gate after its inputs.
	variables []int32
	// lasting counts the first variables, which the required clauses need.
	lasting int
	places  []place // by variable
	// required are in clauses, and have yet to join the lasting variables.
	required []int32
}

type place uint8

const (
	notInFocus place = 0
	inFocus    place = 1 << iota
	isRequired
)

func (f *focus) noteRequired(v int32) {
	if f.places[v]&isRequired == 0 {
		f.places[v] |= isRequired
		f.required = append(f.required, v)
	}
}

// Refocus makes the calls that follow look only at what they need, and forget what
// the earlier ones needed. Their answers stay the same. It pays when many small
// queries are put to one large circuit.
func (s *Solver) Refocus() {
	f := &s.focus
	if !f.on {
		f.on = true
		s.meter.Work(len(s.assignments))
		for v := range s.assignments {
			s.setOpenState(int32(v), outside)
		}
	}
	s.meter.Work((len(f.variables) - f.lasting) / 2)
	for _, v := range f.variables[f.lasting:] {
		f.places[v] &^= inFocus
		s.setOpenState(v, outside)
	}
	f.variables = f.variables[:f.lasting]
	s.widenFocus()
	f.lasting = len(f.variables)
	s.order.cool()
}

// widenFocus adds the cones of the required clauses and of lists.
func (s *Solver) widenFocus(lists ...[]Lit) {
	f := &s.focus
	if !f.on {
		return
	}
	before := len(f.variables)
	for _, v := range f.required {
		s.addCone(v)
	}
	if before == f.lasting {
		f.lasting, f.required = len(f.variables), f.required[:0]
	}
	for _, list := range lists {
		for _, l := range list {
			s.addCone(l.variable())
		}
	}
	s.meter.Work(len(f.variables) - before)
}

func (s *Solver) addCone(v int32) {
	f := &s.focus
	if f.places[v]&inFocus != 0 {
		return
	}
	f.places[v] |= inFocus
	for _, input := range s.gates.inputsOf(v) {
		s.addCone(input.variable())
	}
	f.variables = append(f.variables, v)
	s.setOpenState(v, unset)
}

func (s *Solver) setOpenState(v int32, state truth) {
	if s.values[2*v]&(holds|fails) == 0 {
		s.values[2*v], s.values[2*v+1] = state, state
	}
}

// Include adds the cones of lits to the focus.
func (s *Solver) Include(lits ...Lit) { s.widenFocus(lits) }

// InFocus reports whether l is in the focus.
func (s *Solver) InFocus(l Lit) bool { return s.focus.places[l.variable()]&inFocus != 0 }
