package edit

// A field is a key of the format, with a pointer to where a Document keeps its value.
type field struct {
	key   string
	value any
}

// The types of fields that Go's own would not tell apart.
type (
	name  string   // a word, unlike code and prose
	guard *string  // code that may be there but empty
	notes []string // a list of prose, which takes a line an item
)

// The fields are in the order in which new keys are written.

func (d *Document) fields() []field {
	return []field{
		{"version", &d.Version}, {"name", (*name)(&d.Name)}, {"doc", &d.Doc}, {"todo", (*notes)(&d.Todo)},
		{"rate", &d.Rate}, {"priority", &d.Priority}, {"imports", &d.Imports},
		{"params", &d.Params}, {"vars", &d.Vars}, {"results", &d.Results}, {"uses", &d.Uses}, {"reads", &d.Reads},
		{"outcomes", &d.Outcomes}, {"initial", (*name)(&d.Initial)}, {"transitions", &d.Transitions},
		{"states", &d.States}, {"layout", &d.Layout},
	}
}

func (s *State) fields() []field {
	return []field{
		{"doc", &s.Doc}, {"todo", (*notes)(&s.Todo)}, {"vars", &s.Vars}, {"reads", &s.Reads}, {"drives", &s.Drives},
		{"entry", &s.Entry}, {"step", &s.Step}, {"exit", &s.Exit}, {"transitions", &s.Transitions},
	}
}

func (t *Transition) fields() []field {
	return []field{
		{"after", &t.After}, {"event", &t.Event}, {"outcome", &t.Outcome}, {"fault", &t.Fault}, {"overruled", &t.Overruled},
		{"when", (*guard)(&t.When)}, {"to", (*name)(&t.To)}, {"do", &t.Do}, {"todo", (*notes)(&t.Todo)},
	}
}

// clean returns a copy that shares nothing with d, with its text as [Read] would return it and no
// nil list. Without origins, it has no Was.
func (d Document) clean(origins bool) Document {
	cleanFields(d.fields(), origins)
	return d
}

func cleanFields(fields []field, origins bool) {
	was := func(origin string) string {
		if origins {
			return origin
		}
		return ""
	}
	for _, f := range fields {
		switch p := f.value.(type) {
		case *string:
			*p = cleanText(*p)
		case *name:
			*p = name(cleanName(string(*p)))
		case **string:
			*p = mapPointer(*p, cleanName)
		case *guard:
			*p = mapPointer((*string)(*p), cleanText)
		case **float64:
			*p = mapPointer(*p, func(x float64) float64 { return x })
		case **int:
			*p = mapPointer(*p, func(n int) int { return n })
		case *[]string:
			*p = mapSlice(*p, cleanName)
		case *notes:
			*p = mapSlice(*p, cleanText)
		case *[]Decl:
			*p = mapSlice(*p, func(d Decl) Decl { return Decl{cleanName(d.Name), cleanText(d.Type), was(d.Was)} })
		case *[]Result:
			*p = mapSlice(*p, func(r Result) Result { return Result{cleanName(r.Name), cleanName(r.Var), was(r.Was)} })
		case *[]Position:
			*p = mapSlice(*p, func(at Position) Position { return Position{cleanName(at.Name), at.X, at.Y} })
		case *[]Transition:
			*p = mapSlice(*p, func(t Transition) Transition {
				cleanFields(t.fields(), origins)
				t.Was = was(t.Was)
				return t
			})
		case *[]State:
			*p = mapSlice(*p, func(s State) State {
				cleanFields(s.fields(), origins)
				s.Name, s.Was = cleanName(s.Name), was(s.Was)
				return s
			})
		}
	}
}

func mapSlice[From, To any](list []From, change func(From) To) []To {
	changed := make([]To, len(list))
	for i, item := range list {
		changed[i] = change(item)
	}
	return changed
}

func mapPointer[T any](p *T, change func(T) T) *T {
	if p == nil {
		return nil
	}
	return new(change(*p))
}
