package search

// Auto is the method for those who do not want to choose: differential
// evolution on most of the budget, then Nelder–Mead from its best point.
type Auto struct {
	Starts int // populations; 1 by default
}

type autoState struct {
	Global state
	Polish *nelderMeadState
}

func (m Auto) begin(d *driver) (state, error) {
	global, err := Evolution{Starts: m.Starts}.begin(d)
	return &autoState{Global: global}, err
}

func (s *autoState) round(d *driver) bool {
	if s.Polish != nil {
		return s.Polish.round(d)
	}
	if s.Global.round(d) || d.remaining() < d.settings.Budget/5 {
		s.Polish = newNelderMeadState([]point{d.best()})
	}
	return false
}

func (s *autoState) ends() []point { return s.Global.ends() }
