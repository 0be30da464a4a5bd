package command

import (
	"cmp"
	"slices"
	"strings"
)

// readPersonTask reads a command to go to a person, and to greet, tell, answer, follow or guide them.
func (r *reading) readPersonTask() *Doubt {
	r.settleActs()
	who, doubt := r.person()
	again := r.secondSearch()
	start, goal, placeDoubt := r.ends(func(i int) leaning { return r.leanWithPerson(i, again) })
	if doubt = cmp.Or(doubt, r.only("go find meet greet tell answer follow guide"), placeDoubt); doubt != nil {
		return doubt
	}
	for i, t := range r.sentence {
		if t.class == me && t.value == "" && r.preposition(i) != "for" {
			return ask("I can do that only for someone whom I go and find. Could you give me another command?")
		} else if again < 0 && r.wandersOff(i) || t.has(person, "all") {
			return askAboutStray(t)
		}
	}
	anyone := !r.contains(name, person) && who == Person{}
	switch {
	case anyone && start != "" && goal == "" && slices.Equal(r.values(verb), []string{"go"}) && !r.contains(topic, question, them, it):
		r.plan.Kind = "goToLoc"
		if r.add(Step{Skill: GoTo, Place: start}); r.sentence[r.skipTo(0, place):].has(filler, "back") {
			r.add(Step{Skill: Return})
		}
		return nil
	case anyone && !r.has(verb, "greet", "meet", "follow", "tell", "answer") && !r.contains(them):
		return ask("I am missing who, what or where. Could you say the whole command again?")
	case anyone, who == Person{} && (r.contains(unknown) || slices.ContainsFunc(r.values(aside), func(sense string) bool { return sense != "want" && sense != "ask" && sense != "meet" })):
		return askFor("It is", "Which person do you mean?")
	case start == "":
		return askFor("He is at", "Where will I find %s?", who)
	}
	r.add(Step{Skill: GoTo, Place: start}, Step{Skill: FindPerson, Person: who})
	if doubt := r.addActs(who, goal, again); doubt != nil {
		return doubt
	}
	r.namePersonTask(who, start, again >= 0)
	return nil
}

// wandersOff reports whether the robot is told to go on after it has met the person, which no task does.
func (r *reading) wandersOff(i int) bool {
	earlier, t := r.sentence[:i], r.at(i)
	if !earlier.contains(place) || !earlier.has(verb, "meet", "find", "greet", "follow", "guide", "tell", "answer") {
		return false
	}
	return t.class == place && r.goesTo(i) && r.leanWithPerson(i, -1) == atStart ||
		t.has(verb, "go") && !r.sentence[i+1:].contains(verb, place) && !r.has(verb, "follow", "guide")
}

// settleActs reads the verbs of handling for a person: to take someone is to guide them, and to give
// them the time is to tell it.
func (r *reading) settleActs() {
	s := r.sentence
	for i, t := range s {
		rest := s.rest(i)
		switch {
		case t.has(verb, "take", "bring", "tell") && (rest.has(verb, "greet", "answer") && !rest.contains(topic)):
			s.become(i, filler, "")
		case t.has(verb, "take", "bring") && rest.contains(question):
			s[i].value = "answer"
		case t.has(verb, "bring") && rest.contains(topic):
			s[i].value = "tell"
		case t.has(verb, "take") && s[i+1:].has(verb, "guide", "take", "bring", "follow") && !rest.has(prep, "to") && !s[:i].has(verb, "guide"):
			s.become(i, aside, "meet") // "pick her up and ..."
		case t.has(verb, "take") && !s.has(prep, "to") && s[i+1:].has(verb, "tell", "answer", "greet"):
			s[i].value = "meet" // "catch her and tell her"
		case t.has(verb, "take", "bring"), t.has(verb, "put") && strings.HasPrefix(t.text, "drop"):
			s[i].value = "guide"
		case t.has(verb, "ask", "tell") && rest.has(verb, "guide") && !rest.contains(topic), t.has(verb, "ask") && s.has(verb, "answer") && !rest.has(verb, "answer") && s[i:].contains(question):
			s.become(i, filler, "") // "ask her to follow you"
		case t.has(verb, "find", "go") && s[:i].has(verb, "guide") && rest.contains(place) && s.governor(i, func(u token) bool { return u.has(verb, "guide") }) >= 0:
			s[i].class = aside // "help her find the exit"
		case t.has(verb, "greet") && t.text == "introduce yourself" && !rest.has(prep, "to") && s[:i].has(verb, "meet", "find", "greet") && !s[i+1:].contains(verb):
			s.become(i, verb, "tell")
			r.sentence = slices.Insert(slices.Clone(s), i+1, token{class: topic, value: "self"})
		}
	}
}

// secondSearch returns the index of the verb that has the robot find a person again elsewhere, or -1.
func (r *reading) secondSearch() int {
	for i, t := range r.sentence {
		earlier := r.sentence[:i]
		if !t.has(verb, "find", "meet") || !earlier.has(verb, "meet", "find", "greet") || !r.contains(name) || !earlier.contains(name, them) || earlier.has(verb, "follow", "guide") {
			continue
		}
		met := slices.IndexFunc(earlier, func(t token) bool { return t.has(verb, "meet", "find", "greet") })
		from := max(met, earlier.skipTo(0, place)) + 1 // the first place belongs to the first meeting
		_, end := r.clause(i)
		if from <= i && slices.ContainsFunc(r.sentence[from:end], func(t token) bool { return t.class == place && !r.sentence[:from].has(place, t.value) }) {
			return i
		}
	}
	return -1
}

// leanWithPerson tells the person's place from the one that they are to reach, or are to be found in again.
func (r *reading) leanWithPerson(i, again int) leaning {
	earlier := r.sentence[:i]
	role, v := r.preposition(i), r.at(r.governor(i, isVerb))
	start, _ := r.clause(i)
	switch {
	case again >= 0:
		if earlier.contains(place) && earlier.has(verb, "meet", "find", "greet") && r.at(earlier.skipTo(0, place)).value != r.at(i).value {
			return atEnd
		}
		return atStart
	case role == "from" || !r.has(verb, "follow", "guide") && (role != "to" || r.goesTo(i)):
		return atStart
	case r.sentence[start:i].has(prep, "until"):
		return atEnd
	case r.goesTo(i):
		return atStart
	case role == "to", role == "for" && v.class == aside && earlier.contains(place), v.has(aside, "go", "find") && earlier.contains(place) && role != "at", strings.HasPrefix(v.text, "drop"):
		return atEnd
	case role == "" && v.has(verb, "guide") && earlier.contains(place): // "show her the exit", "where the exit is"
		return atEnd
	}
	return atStart
}

// addActs adds a step for each thing to do with the person, in order.
func (r *reading) addActs(who Person, goal string, again int) *Doubt {
	if r.has(verb, "follow") && r.has(verb, "guide") {
		return ask("Should I follow %s, or lead the way? Please say the command again.", who)
	}
	if goal != "" && again < 0 && !r.has(verb, "follow", "guide") {
		return ask("What should I do at the %s? Please say the command again.", goal)
	}
	if r.contains(question) && !r.has(verb, "answer") {
		return askFor("Answer it", "What should I do about the question?")
	}
	if doubt := r.checkNoTopic(); doubt != nil && !r.has(verb, "tell") {
		return doubt
	}
	for i, t := range r.sentence {
		step, followup := Step{Person: who}, ""
		switch {
		case i == again:
			if r.has(verb, "follow", "guide") {
				return ask("That is more than I can do at once. Could you give me one task?")
			}
			r.add(Step{Skill: GoTo, Place: goal}, Step{Skill: FindPerson, Person: who})
			continue
		case t.has(verb, "greet"):
			step.Skill = Greet
		case t.has(verb, "answer"):
			step.Skill, followup = Answer, "answerQuestion"
		case t.has(verb, "tell"):
			topics := r.topics()
			switch {
			case len(topics) == 0 && r.has(verb, "answer") && !r.contains(topic):
				continue // "tell her the answer"
			case len(topics) == 0:
				return askFor("Tell them", "What should I tell %s?", who)
			case len(topics) > 1:
				return ask("I can tell one thing at a time. Could you say the command again, with one of them?")
			}
			step.Skill, step.Topic, followup = Tell, topics[0], "talkInfo"
		case t.has(verb, "follow"):
			if step.Skill, step.Place, followup = Follow, goal, "followPrs"; goal != "" {
				followup = "followPrsToRoom"
			}
		case t.has(verb, "guide"):
			if step.Skill, step.Place, followup = Guide, goal, "guidePrsToBeacon"; goal == "" {
				return askFor("Guide them to", "Where should I guide %s?", who)
			}
		default:
			continue
		}
		if !slices.Contains(r.plan.Steps, step) {
			if r.add(step); followup != "" {
				r.plan.Followups = append(r.plan.Followups, followup)
			}
		}
	}
	if len(r.plan.Steps) == 2 && !r.has(verb, "find", "meet") {
		return ask("What should I do when I find %s? Please say the command again.", who)
	}
	return nil
}

// topics returns what the robot is to tell. The words of one topic may stand far apart.
func (s sentence) topics() (all []Topic) {
	said := func(words ...string) bool { return s.has(topic, words...) }
	when := func(holds bool, t Topic) {
		if holds {
			all = append(all, t)
		}
	}
	origin := false // "where your team is from"
	for i, t := range s {
		origin = origin || t.has(wh, "where") && !said("affiliation") && (s.rest(i).has(topic, "team") || s.next(i).class == you && s.rest(i).has(prep, "from"))
	}
	when(said("country") || origin, TeamCountry)
	when(said("affiliation"), TeamAffiliation)
	when(said("team") && len(all) == 0 && (s.has(trait, "name") || s.has(wh, "")), TeamName)
	when(said("self"), Self)
	when(said("time"), Time)
	when(said("tomorrow"), Tomorrow)
	when(said("week") && !said("tomorrow"), DayOfWeek)
	when(said("month") && !said("tomorrow"), DayOfMonth)
	when((said("day") || said("today") && len(all) == 0) && !said("tomorrow", "week", "month"), Today)
	return all
}

// namePersonTask chooses the generator's nearest command. Several have the same steps, so the wording
// decides, and then what the generator can say: it has people found in rooms, and led from locations.
func (r *reading) namePersonTask(who Person, start string, again bool) {
	by := func(name, clothes, other string) string {
		if who.Name != "" {
			return name
		} else if who.byClothes() {
			return clothes
		}
		return other
	}
	goes := false
	for i, t := range r.sentence {
		goes = goes || t.class == place && r.goesTo(i) && !r.sentence[:i].has(verb, "follow", "guide")
	}
	finds := slices.ContainsFunc(r.sentence, func(t token) bool { // to go up to someone is no search
		return t.has(verb, "find", "meet") && (goes || !english().phrases[t.text].has(verb, "go", "visit"))
	})
	direct := "" // the kind that is this one follow-up, with no word of finding
	if len(r.plan.Followups) == 1 {
		direct = map[string]string{
			"guidePrsToBeacon": by("guideNameFromBeacToBeac", "guideClothPrsFromBeacToBeac", "guidePrsFromBeacToBeac"),
			"followPrsToRoom":  by("followNameFromBeacToRoom", "", ""),
			"followPrs":        by("", "followPrsAtLoc", "followPrsAtLoc"),
			"talkInfo":         by("", "", "talkInfoToGestPrsInRoom"),
			"answerQuestion":   by("", "", "answerToGestPrsInRoom"),
		}[r.plan.Followups[0]]
	}
	switch {
	case again:
		r.plan.Kind = "meetNameAtLocThenFindInRm"
	case r.has(verb, "greet"):
		r.plan.Kind = by("greetNameInRm", "greetClothDscInRm", "findPrsInRoom")
	case goes && (finds || r.has(aside, "meet")) && by("", "clothes", "") == "":
		r.plan.Kind, r.plan.Followups = "goToLoc", slices.Insert(r.plan.Followups, 0, by("meetName", "", "findPrs"))
	case direct != "" && (!finds || !r.arena.isRoom(start) || direct == "guideClothPrsFromBeacToBeac"):
		r.plan.Kind, r.plan.Followups = direct, nil
	default:
		r.plan.Kind = by("meetPrsAtBeac", "greetClothDscInRm", "findPrsInRoom")
	}
}
