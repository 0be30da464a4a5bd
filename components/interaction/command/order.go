package command

import "slices"

// inOrderOfDoing moves the clauses that "after", "before" and "first" put out of their order.
func (s sentence) inOrderOfDoing() (ordered sentence) {
	for len(s) > 0 {
		end := s.skipTo(0, stop)
		part := s[:end].reordered()
		s = s[min(end+1, len(s)):]
		switch i := slices.IndexFunc(part, func(t token) bool { return t.class == first }); {
		case i < 0:
			ordered = slices.Concat(ordered, part, fullStop)
		case part[i].value == "but":
			ordered = slices.Concat(part[i+1:], fullStop, ordered, part[:i], fullStop)
		default:
			from, to := part.clause(i)
			if i == to-1 && part[from:i].contains(verb) || from == 0 && !part[to:].contains(verb) && part.contains(verb) {
				ordered = slices.Concat(part[from:to], fullStop, ordered, part[:from], part[to:], fullStop) // "meet her first"
			} else {
				ordered = slices.Concat(ordered, part, fullStop)
			}
		}
	}
	for i, t := range ordered {
		if t.class == first {
			ordered[i].class = filler
		}
	}
	return ordered
}

var fullStop = sentence{{class: stop, text: "."}}

// skipTo returns the first index from i that is of one of the classes, or the length.
func (s sentence) skipTo(i int, classes ...class) int {
	for i < len(s) && !s[i].is(classes...) {
		i++
	}
	return i
}

// reordered turns "B after A" and "before B, A" into "A, B", within one full stop.
func (s sentence) reordered() sentence {
	pause := sentence{{class: comma, text: ","}}
	for i, t := range s {
		end := s.skipTo(i, comma)
		if !t.is(after, before) || !s[i:end].contains(verb) {
			continue
		}
		start := i // of the main clause
		for start > 0 && s[start-1].class != and {
			start--
		}
		switch leads := !s[start:i].contains(verb); {
		case t.class == before && leads:
			return slices.Concat(s[:i], s[end:], pause, s[i:end])
		case t.class == after && !leads && !s[end:].contains(verb) && (s[i-1].class != comma || end == len(s)) && !s[s.skipTo(i, verb)+1:end].contains(verb):
			return slices.Concat(s[:start], s[i:end], pause, s[start:i], s[end:])
		}
	}
	return s
}
