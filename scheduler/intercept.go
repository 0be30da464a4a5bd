package scheduler

// Intercept has before called at the start of each step of the named component, as part of that step.
// It is for injecting faults: a panic in it is the component's. It reports whether there is such a
// component. Call it between ticks.
func (s *Scheduler) Intercept(name string, before func(*Tick)) bool {
	for _, n := range s.nodes {
		if n.name == name {
			n.component = intercepted{n.component, before}
			return true
		}
	}
	return false
}

type intercepted struct {
	Component
	before func(*Tick)
}

func (c intercepted) Step(t *Tick) error {
	c.before(t)
	return c.Component.Step(t)
}
