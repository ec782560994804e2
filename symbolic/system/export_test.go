package system

// MostMacros lets a test read and lower the bound on a subset construction.
func (p *Problem) MostMacros() *int { return &p.mostMacros }
