package command

import (
	"cmp"
	"slices"
)

// inquiring lists the senses of the verbs that go with any question: "go and see, then give me ...".
const inquiring = "go find tell learn want answer "

// survey plans to go to the command's one place, make a finding, and report it to the operator.
func (r *reading) survey(kind string, finding Step) *Doubt {
	where, _, doubt := r.ends(func(int) leaning { return atStart })
	if doubt = cmp.Or(doubt, r.checkNoTopic()); doubt != nil {
		return doubt
	}
	for i, t := range r.sentence {
		if t.has(verb, "take", "bring") && r.at(r.skip(i, +1, filler, det, me, extreme, many)).is(object, category, thing, it, them, person) && !r.rest(i).has(verb, "count") {
			return askAboutStray(t) // it is the thing that is to be brought, and not the answer
		} else if t.has(verb, "tell") && (r.head(i).is(person, them) || r.rest(i).has(prep, "to") && r.rest(i).contains(person) && !r.rest(i).contains(me, count)) {
			return ask("I can report that only to you. Could you say the command again?")
		}
	}
	if where == "" {
		return askFor("It is at", "Where should I look?")
	}
	r.plan.Kind = kind
	r.add(Step{Skill: GoTo, Place: where}, finding, Step{Skill: Return}, Step{Skill: Report, Person: Person{Operator: true}})
	return nil
}

// readCount reads a command to count things or people.
func (r *reading) readCount() *Doubt {
	if doubt := r.only(inquiring+"count take bring", extreme, name, question); doubt != nil {
		return doubt
	}
	if r.contains(object, category, thing) {
		what, doubt := r.thing()
		if doubt = cmp.Or(doubt, r.only(inquiring+"count take bring", person, gesture, color, garment, wear)); doubt != nil {
			return doubt
		}
		return r.survey("countObjOnPlcmt", Step{Skill: CountObjects, Thing: what})
	}
	who, doubt := r.person()
	switch {
	case doubt != nil:
		return doubt
	case r.has(person, "sort"):
		return ask("I can tell people apart only by gesture, pose or clothes. Whom should I count?")
	case who == Person{} && (!r.contains(person) || r.contains(unknown)):
		return askFor("Count", "What should I count?")
	case who.byClothes():
		return r.survey("countClothPrsInRoom", Step{Skill: CountPeople, Person: who})
	}
	return r.survey("countPrsInRoom", Step{Skill: CountPeople, Person: who})
}

// readComparison reads a command to name the biggest, lightest ... of some things.
func (r *reading) readComparison() *Doubt {
	what, doubt := r.thing()
	if doubt = cmp.Or(doubt, r.only(inquiring+"take bring", name, person, gesture, color, garment, question)); doubt != nil {
		return doubt
	}
	properties := r.values(extreme)
	if len(properties) > 1 {
		return ask("I heard %s. Could you say the command again, with one of them?", list(properties, "and"))
	}
	if r.has(verb, "want") && !r.has(verb, "tell", "learn", "find") && !r.contains(wh, trait) {
		return ask("I can tell you which is the %s, but not fetch it. Could you say the command again?", properties[0])
	}
	kind := "tellCatPropOnPlcmt"
	if what == (Thing{}) {
		kind = "tellObjPropOnPlcmt"
	}
	return r.survey(kind, Step{Skill: Compare, Thing: what, Property: Property(properties[0])})
}

// traits returns what is asked about a person. "A waving gesture" and "named Robin" ask nothing.
func (s sentence) traits() (asked []string) {
	if s.contains(name) || s.has(topic, "team") {
		return nil
	}
	poses := len(s.values(pose))
	for _, t := range s.values(trait) {
		if t == "name" || t == "pose" && poses != 1 || t == "gesture" && !s.contains(gesture) || s.contains(me) && !s.has(verb, "follow", "guide") {
			asked = append(asked, t)
		}
	}
	if poses > 1 && s.contains(or) {
		asked = appendNew(asked, "pose")
	}
	if len(asked) > 0 || s.contains(topic, question) || s.has(verb, "follow", "guide", "answer", "greet") {
		return asked
	}
	for i, t := range s { // "who is at the door", but not "someone who is"
		if previous := s.at(s.skip(i, -1, filler, comma)); t.has(wh, "who") && (previous.is(edge, stop, and, me, verb) || previous.class == place && s.head(i).is(be, person) && s.rest(i).contains(place) && s.has(verb, "tell")) {
			return []string{"name"}
		}
	}
	return nil
}

// readDescription reads a command to find out a person's name, pose or gesture, and to pass it on.
func (r *reading) readDescription() *Doubt {
	traits := r.traits()
	subject, listener, doubt := r.ends(r.leanInDescription)
	if doubt = cmp.Or(r.only(inquiring+"meet ask take bring", question), r.checkNoTopic(), doubt); doubt != nil {
		return doubt
	}
	if len(traits) > 1 {
		return ask("I heard %s. Could you say the command again, with one of them?", list(traits, "and"))
	}
	for i, t := range r.sentence { // poses on offer, and "standing at the door", do not describe
		if t.class == pose && (traits[0] == "pose" || t.value == "standing" && !r.at(i+1).is(person)) {
			r.become(i, filler, "")
		}
	}
	who, doubt := r.person()
	toSomeone := false
	for i, t := range r.sentence {
		toSomeone = toSomeone || t.class == person && r.leanOfPerson(i) == atEnd
	}
	switch {
	case doubt != nil:
		return doubt
	case subject == "":
		return askFor("Ask the person at", "Where is the person whose %s you want?", traits[0])
	case !r.contains(person) && !r.has(wh, "who"):
		return ask("Whose %s do you mean? Please say the command again.", traits[0])
	case listener == "" && toSomeone && !r.contains(me):
		return askFor("Tell it to the person at", "Where is the person whom I should tell?")
	case listener != "" && (who != Person{} || !r.has(verb, "tell", "bring") || r.tellsSpeaker()):
		return ask("Whom should I look at, and whom should I tell? Please say the command again.")
	}
	r.add(Step{Skill: GoTo, Place: subject}, Step{Skill: FindPerson, Person: who}, Step{Skill: Describe, Person: who, Trait: Trait(traits[0])})
	if listener == "" {
		r.plan.Kind = "tellPrsInfoInLoc"
		r.add(Step{Skill: Return}, Step{Skill: Report, Person: Person{Operator: true}})
	} else {
		r.plan.Kind = "tellPrsInfoAtLocToPrsAtLoc"
		r.add(Step{Skill: GoTo, Place: listener}, Step{Skill: FindPerson}, Step{Skill: Report})
	}
	return nil
}

func (r *reading) tellsSpeaker() bool {
	for i, t := range r.sentence {
		if t.has(me, "") && r.preposition(i) != "for" {
			return true
		}
	}
	return false
}

// leanInDescription tells the place of the person to look at from that of the person to tell.
func (r *reading) leanInDescription(i int) leaning {
	start, _ := r.clause(i)
	for j := i - 1; j >= start || r.at(j).class == comma && r.at(j+1).class == wh; j-- {
		if r.at(j).class == comma {
			start, _ = r.clause(j)
		} else if r.at(j).class == person || r.at(j).has(wh, "who") && !r.at(r.skip(j, -1, comma)).is(person) {
			if r.at(i+1).text == "s" { // "the person at the door's name"
				return atStart
			}
			return r.leanOfPerson(j)
		}
	}
	if r.goesTo(i) { // the errand is what the next verb says
		if v := r.skipTo(i, verb); r.at(v).has(verb, "tell", "bring") && r.head(v).class != me && (r.sentence[:i].contains(place) || r.sentence[v:].contains(place) && r.head(v).class == person) {
			return atEnd
		}
	}
	if slices.Contains(r.sentence[:i].values(place), r.at(i).value) {
		return atStart
	}
	return either
}

// leanOfPerson tells, by the words before it, whether a mention is of the person to look at or to tell.
func (r *reading) leanOfPerson(i int) leaning {
	j := r.skip(i, -1, filler, det, pose, gesture)
	switch t := r.at(j); {
	case r.at(i+1).text == "s" && r.at(i+2).class == trait:
		return atStart
	case t.has(prep, "to", "with", "for") && r.at(r.governor(j, isVerb)).has(verb, "tell", "bring"), t.has(verb, "tell", "bring") && t.text != "describe":
		return atEnd
	case t.has(prep, "of", "about", "from"), t.is(wh, trait), t.has(verb, "ask", "learn"):
		return atStart
	}
	return either
}
