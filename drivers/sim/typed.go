package sim

// Answer has a guest who is waiting for the Typist reply with a line. It reports whether there was one.
func (s *Simulator) Answer(line string) bool {
	defer s.enter().Unlock()
	for _, p := range s.people {
		if p.guest != nil && p.guest.orders.asked && s.config.Typist != nil {
			drink, _ := s.config.Typist.Meaning(line)
			p.guest.orders.reply(line, drink)
			return true
		}
	}
	return false
}
