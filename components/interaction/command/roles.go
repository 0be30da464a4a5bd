package command

import (
	"slices"
	"strings"
)

// A reading is a command on its way to a plan.
type reading struct {
	sentence
	arena *Arena
	plan  Plan
}

func (r *reading) add(steps ...Step) { r.plan.Steps = append(r.plan.Steps, steps...) }

// only asks about any verb of another sense than these, and any word of the stray classes: the
// task has no role for them, and to drop them would be to do half a command.
func (r *reading) only(senses string, stray ...class) *Doubt {
	for _, t := range r.sentence {
		if t.class == verb && !slices.Contains(strings.Fields(senses), t.value) || t.is(stray...) {
			return askAboutStray(t)
		}
	}
	return nil
}

func askAboutStray(t token) *Doubt {
	return ask("I do not see how %q fits in. Could you give me one task, in other words?", t.text)
}

// preposition returns the role that a preposition gives the noun phrase around i, or "".
func (s sentence) preposition(i int) string {
	j := s.skip(i, -1, filler, det, pose, gesture, color, garment, side)
	if s.at(i).class == place {
		j = s.skip(i, -1, filler, det, place)
	}
	if s.at(j).class == be && s.previous(j).has(prep, "to") && s.previous(j).text == "destination" {
		return "to"
	} else if !s.at(j).is(prep) {
		return ""
	}
	if outer := s.at(j - 1); outer.has(prep, "from", "to") && s[j].value == "at" { // "from inside"
		return outer.value
	}
	return s[j].value
}

// governor returns the index of the nearest token that fits: the one before i in its clause, or, for
// a phrase that leads its clause ("In the kitchen, find ..."), the one after. It is -1 if there is none.
func (s sentence) governor(i int, fits func(token) bool) int {
	for j := i - 1; !s.at(j).is(edge, stop, and); j-- {
		if fits(s[j]) {
			return j
		}
	}
	for j := i + 1; !s.at(j).is(edge, stop); j++ {
		if fits(s[j]) {
			return j
		}
	}
	return -1
}

func isVerb(t token) bool { return t.is(verb, aside) }

// goesTo reports whether the robot is told to go to the place at i.
func (s sentence) goesTo(i int) bool {
	v := s.governor(i, isVerb)
	return v >= 0 && v < i && s[v].has(verb, "go") && s.preposition(i) != "from" && !slices.ContainsFunc(s[v:i], token.describes)
}

// A leaning says which end of a task a place is: where it starts, or where it leads.
type leaning int

const (
	atStart leaning = -1
	either  leaning = 0
	atEnd   leaning = +1
)

// ends returns where a task starts and where it leads; either may be "". A place that does not lean
// takes the end that is free. A room gives way to a location in it: "the shelf in the office".
func (r *reading) ends(lean func(i int) leaning) (start, end string, doubt *Doubt) {
	leanings := map[int]leaning{}
	var places []int
	taken := map[leaning]bool{}
	for i, t := range r.sentence {
		if t.class != place {
			continue
		}
		j := r.skip(i, -1, filler, det, comma, be, wh, prep)
		if r.at(j).class == place && r.arena.isRoom(t.value) && !r.arena.isRoom(r.at(j).value) &&
			slices.Contains([]string{"at", "of"}, r.preposition(i)) && !r.sentence[j:i].contains(comma) {
			continue
		}
		leanings[i] = lean(i)
		if j := r.skip(i, -1, filler, det); r.at(j).is(and, or) && r.at(j-1).class == place && !r.rest(i).contains(be) {
			if leanings[i] = leanings[j-1]; slices.ContainsFunc(r.sentence[:j], func(t token) bool { return t.text == "between" }) {
				leanings[i] = atEnd
			}
		}
		places, taken[leanings[i]] = append(places, i), true
	}
	chosen := map[leaning]string{}
	for _, i := range places {
		l, name := leanings[i], r.sentence[i].value
		if l == either {
			if l = atStart; taken[atStart] {
				l = atEnd
			}
			taken[l] = true
		}
		if other := chosen[l]; other != "" && other != name && (!r.arena.isRoom(other) || r.arena.isRoom(name)) {
			return "", "", ask("I heard both the %s and the %s. Could you say the command again, with one of them?", other, name)
		}
		chosen[l] = name
	}
	return chosen[atStart], chosen[atEnd], nil
}

// thing returns the one thing that the command is about.
func (r *reading) thing() (Thing, *Doubt) {
	objects, categories := r.values(object), r.values(category)
	if len(objects) == 1 { // "a drink, namely the cola"
		categories = slices.DeleteFunc(categories, func(singular string) bool {
			c, _ := r.arena.CategoryOf(Thing{Category: singular})
			return slices.Contains(c.Objects, objects[0]) && !r.contains(or) && !r.joins(object, category)
		})
	}
	switch all := slices.Concat(objects, categories); {
	case len(all) > 1:
		return Thing{}, ask("I heard the %s, and can see to one at a time. Could you say the command again, with one of them?", list(all, "and the"))
	case len(objects) == 1:
		return Thing{Object: objects[0]}, nil
	case len(categories) == 1:
		return Thing{Category: categories[0]}, nil
	}
	return Thing{}, nil
}

// joins reports whether "and" or "or" stands between two noun phrases of these classes.
func (s sentence) joins(classes ...class) bool {
	for i, t := range s {
		if t.is(and, or) && s.previous(i).is(classes...) && s.head(i).is(classes...) {
			return true
		}
	}
	return false
}

// person gathers what the command says of one person, wherever it says it.
func (r *reading) person() (p Person, doubt *Doubt) {
	single := func(values []string) string {
		if len(values) > 1 {
			doubt = ask("I heard %s. Which one person do you mean? Please say the command again.", list(values, "and"))
		}
		return append(values, "")[0]
	}
	var sides []string
	for i, t := range r.sentence {
		if t.class == side && r.near(i, 4).contains(gesture, arm) {
			sides = appendNew(sides, t.value)
		} else if t.class == side && (t.value == "left" || r.at(i-1).class == det) {
			return p, askAboutStray(t)
		}
	}
	p.Name, p.Pose = single(r.values(name)), Pose(single(r.values(pose)))
	p.Color, p.Garment = single(r.values(color)), single(r.values(garment))
	gestures := r.values(gesture)
	if len(gestures) == 0 && r.contains(arm) {
		gestures = []string{"raising"} // "with the left arm up"
		if !slices.ContainsFunc(r.sentence, func(t token) bool { return t.text == "up" || t.text == "high" || t.text == "overhead" }) {
			return p, ask("What is the person doing with their arm? Please say the command again.")
		}
	}
	switch g := single(gestures); {
	case g == "waving":
		p.Gesture = Waving
	case g != "" && len(sides) == 0:
		return p, askFor(g, "Is the person %s, left or right?", map[string]string{"raising": "raising an arm", "pointing": "pointing"}[g])
	case g != "":
		p.Gesture = Gesture(g + "_" + single(sides))
	}
	if r.contains(wear) && p.Color+p.Garment == "" {
		return p, askFor("wearing", "What is the person wearing?")
	}
	if p.Pose == Standing && p != (Person{Pose: Standing}) {
		p.Pose = "" // "Robin, standing by the door" only says where
	}
	if p.Name != "" && r.joins(name, person, gesture, pose) {
		return p, ask("I can see to one person at a time. Which one do you mean? Please say the command again.")
	}
	return p, doubt
}

func (p Person) byClothes() bool { return p.Color != "" || p.Garment != "" }
