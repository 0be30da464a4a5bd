package convert

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen"
	"github.com/tactus-robotics/tactus/fsmgen/edit"
)

const (
	// bicaScale spreads a drawing of small circles so that there is room for boxes and labels.
	bicaScale = 1.8
	// The position of the leftmost and the topmost state, in pixels.
	bicaLeft, bicaTop = 140, 100
)

// A bicaReader reads the file of one machine of the BICA editor.
type bicaReader struct {
	*importer
	catalog  func() []fsmgen.Component
	states   map[string]int    // by id, the index in the Document
	uses     map[string]string // by id, the name
	useNames nameSet
	driven   map[string]bool // the names of the components that have modulations
}

func (in *importer) bica(root *userfile.Element, catalog func() []fsmgen.Component) {
	r := &bicaReader{importer: in, states: map[string]int{}, uses: map[string]string{}, useNames: nameSet{}, driven: map[string]bool{}}
	if r.catalog = func() []fsmgen.Component { return nil }; catalog != nil {
		r.catalog = sync.OnceValue(catalog)
	}
	in.doc.Name = root.Attr("id")
	for _, e := range root.All("component") {
		r.use(e)
		in.doc.Todo = append(in.doc.Todo, r.leftOver(e)...)
	}
	names := nameSet{}
	for _, e := range root.All("state") {
		r.state(e, names)
	}
	for _, e := range root.All("transition") {
		r.transition(e)
	}
	if len(in.doc.States) == 0 {
		in.failf(root, "the machine has no <state>; draw one in the BICA editor")
		return
	}
	if in.doc.Initial == "" {
		in.doc.Initial = in.doc.States[0].Name
		in.doc.Todo = append(in.doc.Todo, in.todo(root, "no state is marked initial, so the first was taken; see that initial is right"))
	}
	in.doc.Todo = append(in.doc.Todo, r.leftOver(root, "component", "state", "transition")...)
	r.spread()
	in.markLooseEnds()
	in.arrange()
}

// leftOver returns a to-do for each child of an element that is not of a known kind.
func (r *bicaReader) leftOver(e *userfile.Element, known ...string) (todos []string) {
	for _, child := range e.Children {
		if !slices.Contains(known, child.Name) {
			todos = append(todos, r.notImported(child))
		}
	}
	return todos
}

func (r *bicaReader) id(e *userfile.Element, attribute string) string {
	id := norm.NFC.String(strings.TrimSpace(e.Attr(attribute)))
	if id == "" {
		r.failf(e, "this <%s> has no %s; add it", e.Name, attribute)
	}
	return id
}

// use returns the name of a component, and declares it if it is new. Its type is that of the only
// known component whose name differs from its id in no more than capitals and underscores.
func (r *bicaReader) use(e *userfile.Element) string {
	id := r.id(e, "id")
	if name, known := r.uses[id]; known {
		return name
	}
	decl := edit.Decl{Name: r.useNames.claim(useName(id)), Type: fsmgen.UnknownType}
	matches := slices.DeleteFunc(slices.Clone(r.catalog()), func(c fsmgen.Component) bool {
		return !strings.EqualFold(strings.Join(words(c.Name), ""), strings.Join(words(id), ""))
	})
	if len(matches) == 1 {
		c := matches[0]
		decl.Type, r.driven[decl.Name] = c.Type, len(c.Modulations) > 0
		if c.Import != "" && !slices.Contains(r.doc.Imports, c.Import) {
			r.doc.Imports = append(r.doc.Imports, c.Import)
		}
	}
	r.uses[id], r.doc.Uses = decl.Name, append(r.doc.Uses, decl)
	return decl.Name
}

func (r *bicaReader) state(e *userfile.Element, names nameSet) {
	id := r.id(e, "id")
	if _, taken := r.states[id]; taken && id != "" {
		r.failf(e, "two states have the id %q; rename one", id)
	}
	state := edit.State{Name: names.claim(stateName(id)), Todo: r.leftOver(e, "activation")}
	for _, activation := range e.All("activation") {
		name, list := r.use(activation), &state.Reads
		if r.driven[name] {
			list = &state.Drives
		}
		if !slices.Contains(*list, name) {
			*list = append(*list, name)
		}
	}
	mark := strings.TrimSpace(e.Attr("initial"))
	switch initial, err := strconv.ParseBool(mark); {
	case err != nil && mark != "":
		r.failf(e, "initial is %q; write true or false", mark)
	case initial && r.doc.Initial != "":
		r.failf(e, "both %s and %s are marked initial; keep one", r.doc.Initial, state.Name)
	case initial:
		r.doc.Initial = state.Name
	}
	if at, ok := position(e, state.Name); ok {
		r.doc.Layout = append(r.doc.Layout, at)
	}
	r.states[id], r.doc.States = len(r.doc.States), append(r.doc.States, state)
}

// transition adds a transition on an event that is named as BICA names the method with its guard.
func (r *bicaReader) transition(e *userfile.Element) {
	var ends [2]*edit.State
	for end, attribute := range [...]string{"src", "dst"} {
		id := r.id(e, attribute)
		i, known := r.states[id]
		if !known {
			if id != "" {
				r.failf(e, "this transition's %s is the unknown state %q; %s", attribute, id, userfile.Suggest(id, targetNames(r.doc)))
			}
			return
		}
		ends[end] = &r.doc.States[i]
	}
	from, to := ends[0], ends[1].Name
	if !slices.ContainsFunc(from.Transitions, func(t edit.Transition) bool { return t.To == to }) {
		event := from.Name + "_2_" + to
		todo := "replace this event with the guard in the C++ method " + event
		from.Transitions = append(from.Transitions, edit.Transition{Event: &event, To: to, Todo: append([]string{todo}, r.leftOver(e)...)})
	}
}

// spread scales the drawing and moves it into view.
func (r *bicaReader) spread() {
	left, top := math.Inf(1), math.Inf(1)
	for _, at := range r.doc.Layout {
		left, top = min(left, at.X), min(top, at.Y)
	}
	for i, at := range r.doc.Layout {
		r.doc.Layout[i].X, r.doc.Layout[i].Y = bicaLeft+math.Round((at.X-left)*bicaScale), bicaTop+math.Round((at.Y-top)*bicaScale)
	}
}
