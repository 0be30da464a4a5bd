package command

import (
	"cmp"
	"slices"
	"strings"
)

// readFetch reads a command to find a thing, and perhaps to take it to a place or person.
func (r *reading) readFetch() *Doubt {
	what, doubt := r.thing()
	recipient, personDoubt := r.person()
	source, goal, placeDoubt := r.ends(r.leanInFetch)
	stray := r.only("go find meet take bring put want", question, many)
	if doubt = cmp.Or(doubt, stray, r.checkNoTopic(), personDoubt, placeDoubt); doubt != nil {
		return doubt
	}
	toSomeone := r.contains(name, person) || recipient != Person{}
	toMe, forMe := r.forSpeaker()
	switch {
	case what == Thing{}:
		return askFor("", "Which object do you mean? Please say the command again.")
	case recipient.byClothes() && !r.contains(name, person):
		return ask("I cannot tell objects by their colour. Could you say the command without it?")
	case source == "":
		return askFor("It is at", "Where should I look for the %s?%s", what, r.usualPlace(what))
	case toMe && (toSomeone || goal != ""):
		return ask("Should I bring the %s to you, or take it elsewhere? Please say the command again.", what)
	}
	r.add(Step{Skill: GoTo, Place: source}, Step{Skill: FindObject, Thing: what})
	pick := Step{Skill: Pick, Thing: what}
	var delivery string
	switch {
	case toSomeone && !r.handsToSomeone(), !toSomeone && r.has(them, "one", "one subject"):
		return ask("Who should get the %s? Please say the command again.", what)
	case toSomeone && goal == "":
		return askFor("He is at", "Where will I find %s?", recipient)
	case toSomeone:
		if delivery = "deliverObjToPrsInRoom"; recipient.Name != "" {
			delivery = "deliverObjToNameAtBeac"
		}
		r.add(pick, Step{Skill: GoTo, Place: goal}, Step{Skill: FindPerson, Person: recipient}, Step{Skill: HandOver, Thing: what, Person: recipient})
	case goal != "" && !r.has(verb, "put", "bring", "take", "want"), goal != "" && r.onlyGoesTo(goal) && !r.has(verb, "put", "bring"):
		return ask("What should I do at the %s? Please say the command again.", goal)
	case goal != "" && !r.arena.takesObjects(goal):
		if r.arena.isRoom(goal) {
			return askFor("Put it on", "Where in the %s should I put the %s?", goal, what)
		}
		return ask("I cannot put things on the %s. Could you say the command again, with another place?", goal)
	case goal != "":
		delivery = "placeObjOnPlcmt"
		r.add(pick, Step{Skill: GoTo, Place: goal}, Step{Skill: Put, Thing: what, Place: goal})
	case (toMe || forMe && !r.has(verb, "put")) && r.has(verb, "take", "bring", "want", "put"):
		delivery = "deliverObjToMe"
		r.add(pick, Step{Skill: Return}, Step{Skill: HandOver, Thing: what, Person: Person{Operator: true}})
	case r.has(verb, "take", "bring", "put", "want") || toMe:
		return askFor("Bring it to", "Where should I take the %s?", what)
	case !r.has(verb, "find"):
		return ask("What should I do with the %s? Please say the command again.", what)
	}
	r.nameFetch(source, delivery)
	return nil
}

// nameFetch chooses among the generator's four ways to ask for the same steps, by the wording.
func (r *reading) nameFetch(source, delivery string) {
	goes, finds, takes, verbs := false, false, false, 0
	for i, t := range r.sentence {
		goes = goes || t.has(place, source) && r.goesTo(i) && verbs == 0
		finds = finds || t.has(verb, "find") && verbs == 0
		if t.has(verb, "take", "bring", "put") {
			takes, verbs = takes || t.value == "take" && verbs == 0, verbs+1
		}
	}
	var rest []string
	if delivery != "" {
		rest = []string{"takeObj", delivery}
	}
	switch surface := r.arena.takesObjects(source); {
	case goes && (finds || !surface):
		r.plan.Kind, r.plan.Followups = "goToLoc", append([]string{"findObj"}, rest...)
	case r.arena.isRoom(source) || delivery == "":
		r.plan.Kind, r.plan.Followups = "findObjInRoom", rest
	case delivery == "deliverObjToMe" && (!takes || verbs < 2) && !finds:
		r.plan.Kind = "bringMeObjFromPlcmt"
	default:
		r.plan.Kind, r.plan.Followups = "takeObjFromPlcmt", []string{delivery}
	}
}

// leanInFetch tells the thing's place from the place that it is to reach.
func (r *reading) leanInFetch(i int) leaning {
	role, v := r.preposition(i), r.governor(i, isVerb)
	owner := r.governor(i, func(t token) bool {
		return t.describes() || t.is(object, category, it, them) || t.class == me && t.value == ""
	})
	switch {
	case role == "from":
		return atStart
	case r.goesTo(i):
		if earlier := r.sentence[:i]; earlier.has(verb, "take", "find") && earlier.contains(place) && earlier.contains(object, category) {
			return atEnd
		}
		return atStart
	case role == "to":
		return atEnd
	case r.at(owner).describes() && (owner > v || owner > i || v > i || r.at(v).has(aside, "find")), r.at(owner).class == them && strings.HasPrefix(r.at(owner).value, "one"):
		return atEnd
	case r.at(v).has(verb, "put") && v == r.skip(i, -1, filler, det, prep):
		return atEnd
	case owner >= 0 && owner < i && r.sentence[owner:i].contains(be) && v < owner, owner >= 0 && owner < i && i < v:
		return atStart // "the cup that is in the sink"
	case r.at(v).has(verb, "put"), r.at(v).has(verb, "bring", "want") && r.sentence[:i].contains(place):
		if j := i + 1 + r.rest(i).skipTo(0, place); r.at(j).class == place && r.preposition(j) != "from" && !r.arena.isRoom(r.at(j).value) {
			return either // "put the cup in the sink on the shelf"
		}
		return atEnd
	}
	return atStart
}

// forSpeaker reports whether the thing is to go to the speaker, and whether it may if nothing else is said.
func (r *reading) forSpeaker() (toMe, forMe bool) {
	for i, t := range r.sentence {
		switch {
		case t.class == me && (r.preposition(i) == "to" || strings.HasPrefix(t.text, "my hand") || r.previous(i).has(verb, "bring", "take")):
			toMe = true
		case t.class == me, t.class == speaker && r.rest(i).has(verb, "want"):
			forMe = true
		case (t.value == "back" || t.text == "over" || t.text == "right back") && r.sentence[:i].has(verb, "bring"), t.has(verb, "bring") && (t.text == "return" || t.text == "please"):
			forMe = true
		}
	}
	return toMe, forMe
}

// handsToSomeone reports whether the person in the command is one to whom the thing goes.
func (r *reading) handsToSomeone() (hands bool) {
	for i, t := range r.sentence {
		if !t.is(name, person, them) {
			continue
		}
		role := r.preposition(i)
		if t.class != them && (role == "from" || role == "with") {
			return false
		}
		verbBefore := r.at(r.skip(i, -1, filler, det, pose, gesture))
		hands = hands || role == "for" && !verbBefore.is(verb) || role == "to" && !r.at(r.governor(i, isVerb)).has(verb, "meet") ||
			verbBefore.has(verb, "bring", "take") || r.has(verb, "want", "bring")
	}
	return hands || r.has(aside, "meet")
}

// onlyGoesTo reports whether a place is named only as one to go to.
func (r *reading) onlyGoesTo(name string) bool {
	for i, t := range r.sentence {
		if t.has(place, name) && !r.goesTo(i) {
			return false
		}
	}
	return true
}

// usualPlace offers where the arena keeps a thing's category.
func (r *reading) usualPlace(what Thing) string {
	c, _ := r.arena.CategoryOf(what)
	if i := slices.IndexFunc(r.arena.Locations, func(l Location) bool { return l.Category == c.Plural }); i >= 0 && c.Plural != "" {
		return " Its usual place is the " + r.arena.Locations[i].Name + "."
	}
	return ""
}

// checkNoTopic asks about a time or topic in a task that tells none. "Today" does no harm.
func (r *reading) checkNoTopic() *Doubt {
	for _, t := range r.sentence {
		if t.class == topic && !t.has(topic, "today", "self") {
			return askAboutStray(t)
		}
	}
	return nil
}
