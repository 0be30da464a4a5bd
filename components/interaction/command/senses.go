package command

import (
	"slices"
	"strings"
)

// settleSenses gives the words that have several senses the one that their neighbours call for.
func (s sentence) settleSenses() {
	for i := range s {
		s.settleSmallWord(i)
	}
	for i := range s {
		s.settleDescription(i)
	}
	for i := range s {
		s.settleVerb(i)
	}
	for i := range s {
		if s[i].class == verb && s.narrated(i) {
			s[i].class = aside
		}
	}
}

func (s sentence) become(i int, c class, value string) { s[i].class, s[i].value = c, value }

// homophones are small words as recognizers miswrite them before a noun phrase.
var homophones = map[string]string{"two": "to", "too": "to", "2": "to", "four": "for", "4": "for", "form": "from"}

func (s sentence) settleSmallWord(i int) {
	t, previous, next := s[i], s.previous(i), s.next(i)
	switch {
	case homophones[t.text] != "" && s.at(i+1).is(det, me, name):
		s.become(i, prep, homophones[t.text])
	case t.text == "off" && (next.class == prep || next.endsClause()):
		s.become(i, filler, "") // "drop it off at"
	case t.text == "next" && previous.class == det:
		s.become(i, filler, "")
	case t.class == negation && s.onlyExplains(i):
		s.become(i, filler, "")
		if s.at(i+1).class == verb {
			s[i+1].class = aside
		}
	case t.text == "please" && !s.contains(verb, be, wh, count, extreme) && s.at(s.skip(-1, +1, filler, det, comma, hello)).is(object, category):
		s.become(i, verb, "bring") // "a cola from the shelf, please"
	case t.text == "great" && (next.class == name || next.text == "the" && previous.endsClause()):
		s.become(i, verb, "greet")
	case t.text == "read" && next.class == garment:
		s.become(i, color, "red")
	case t.text == "no" && s.at(i-1).class == me && s.at(i-2).text == "let":
		s.become(i, verb, "learn")
	case t.text == "her" && s.at(i+1).is(question, side, arm, trait), t.text == "those" && s.at(i+1).is(object, category, thing):
		s.become(i, det, "")
	case t.text == "that" && previous.class == verb && (next.endsClause() || next.class == prep):
		s.become(i, it, "")
	case t.class == one && s.head(i).is(object, category, thing):
		s.become(i, det, "")
	case t.class == one && (s.at(i-1).is(det, pose, gesture)) && !s.contains(extreme) && (!s.contains(object, category) || s.rest(i).contains(pose, gesture, wear, color)):
		s.become(i, person, "")
	case t.class == one:
		s.become(i, it, "")
	case t.class == thing && s.at(i-1).is(object, category): // "food item"
		s.become(i, filler, "")
	case t.class == object && s.at(i+1).text == "of" && s.at(i+2).is(object, category): // "a cup of milk"
		s[i], s[i+1].class = token{class: filler}, filler
	case t.class == condition && next.class == you && s.at(s.skip(i, +1, filler, you)).is(modal, be, comma, stop, edge):
		s.become(i, filler, "") // "if you could"
	case t.class == condition && next.class == you && s.at(s.skip(i, +1, filler, you)).form == participle && s[:i].contains(modal):
		s.become(i, filler, "") // "it would be nice if you brought"
		s[s.skip(i, +1, filler, you)].form = base
	case t.class == condition && len(s.rest(i).values(pose)) > 0 && s.contains(or):
		s.become(i, wh, "")
	case t.class == hello && (previous.is(det, them, name) || next.has(prep, "to")) && s[:i].has(verb, "bring", "tell"):
		s.become(i, verb, "greet")
	case t.class == hello:
		s.become(i, filler, "")
	case t.class == behind && s.head(i).class != place:
		s.become(i, verb, "follow")
	case t.class == behind:
		s.become(i, prep, "at")
	case t.class == have && previous.class == speaker && s.at(s.skip(i, -1, filler, speaker)).class == modal:
		s.become(i, verb, "want") // "may I have"
	case t.class == have && s.head(i).is(object, category) && s[:i].has(verb, "want", "let"):
		s.become(i, verb, "want")
	case t.text == "where" && s.at(i+1).class == unknown && s.at(i+1).text == "ring":
		s[i].class, s[i+1].class = wear, filler
	}
}

func (s sentence) settleDescription(i int) {
	t, previous := s[i], s.at(i-1)
	switch {
	case t.text == "hand" && (previous.is(side, det, gesture) || s.at(i+1).class == gesture):
		s.become(i, arm, "")
	case t.class == verb && s.at(s.skip(i, +1, filler, det)).class == side && t.has(verb, "take", "put", "bring"):
		s.become(i, gesture, "raising") // "lifting their left hand"
	case t.class == verb && t.form == participle && previous.class == arm,
		t.class == verb && t.form == participle && s.at(i+1).class == side:
		s.become(i, gesture, "raising")
	case t.has(trait, "gesture") && s.at(s.skip(i, +1, filler, det, prep)).class == side && !s.near(i, 2).contains(gesture):
		s.become(i, gesture, "pointing")
	case t.class == pose && s.at(s.skip(i, -1, filler, be, wh, det, comma)).is(object, category, thing, it, extreme) && !s.at(i+1).is(person):
		s.become(i, filler, "") // "the cup standing on the shelf"
	case t.has(gesture, "raising") && strings.HasPrefix(t.text, "hold") && s.head(i).is(it, them):
		s.become(i, filler, "")
	case t.text == "left" && s.previous(i).is(speaker, be, them) && s.contains(object, category):
		s.become(i, aside, "put")
	case t.text == "position" && s.head(i).is(it, them, object, category):
		s.become(i, verb, "put")
	case t.text == "positioned" && s.next(i).class == prep && !s.has(wh, ""):
		s.become(i, filler, "")
	case t.text == "name" && s.previous(i).is(edge, stop, comma, and, you) && s.next(i).class == det && s.contains(extreme):
		s.become(i, verb, "tell")
	}
}

// settleVerb tells verbs from nouns, and reads a verb by its object.
func (s sentence) settleVerb(i int) {
	t, target := s[i], s.head(i)
	someone := target.describes() || target.class == them && !s.contains(object, category)
	switch {
	case t.class != verb:
	case t.has(verb, "count"):
		s[i].form = base
	case s.at(i-1).class == det && s.at(i-1).text != "that" || s.at(i-1).class == filler && s.at(i-2).class == det && t.value == "greet":
		if t.has(verb, "greet") || t.text == "search" || t.text == "guide" || t.text == "escort" || t.has(verb, "answer") && !s.contains(count, extreme, trait) && !s.has(verb, "count") {
			s[i].form = base // "give her a greeting"
		} else {
			s.become(i, filler, "") // "a look", "that place", "the answer"
		}
	case t.text == "track" && s.at(i+2).text == "down":
		s[i].value = "find"
	case t.form == gerund && slices.Contains([]string{"start", "begin", "keep", "try", "continue", "mind"}, s.at(i-1).text):
		s[i].form = base
		s.settleVerb(i)
	case t.has(verb, "let"):
		s.settleLet(i)
	case t.has(verb, "help") && s.contains(question) && !s.has(verb, "answer", "guide", "follow"):
		s[i].value = "answer"
	case t.has(verb, "take") && t.form == thirdPerson && s.ensured(i) && s.contains(object, category):
		s[i].value = "bring" // "see that she gets it"
	case t.has(verb, "take") && t.form == thirdPerson && s.ensured(i):
		s[i].value = "guide"
	case t.has(verb, "go") && s.contains(object, category) && s.at(s.skip(i, +1, filler)).has(prep, "at", "to") && s.obliged(i) && !s.rest(i).contains(name, person):
		s[i].value = "put" // "it should go on the shelf"
	case t.text == "conduct" && s.at(i+1).class == det && !someone, strings.HasPrefix(t.text, "belong") && !s.contains(object, category):
		s.become(i, filler, "")
	case t.has(verb, "help") && someone && !s.contains(object, category, question) && !s.has(verb, "answer"):
		s[i].value = "guide"
	case t.has(verb, "help"), t.has(verb, "want") && s.at(s.skip(i, +1, filler)).class == you:
		s.become(i, filler, "")
	case t.text == "get" && s.previous(i).class == speaker && s.at(i-2).class == modal:
		s[i].value = "want"
	case t.has(verb, "take") && s.next(i).has(prep, "to") && t.text != "pick up" && !s.at(s.skip(i, -1, filler)).is(be):
		s[i].value = "go" // "get to"
	case t.has(verb, "go", "guide") && (target.is(object, category, it) || target.class == them && !someone):
		s[i].value = "bring" // "move it"
	case t.has(verb, "go") && someone, t.text == "see" && someone && s.rest(i).has(prep, "to") && target.is(them, name):
		s[i].value = "guide" // "walk her"
	case t.has(verb, "visit") && someone, t.has(verb, "go") && target.has(prep, "to") && s.head(s.skip(i, +1, filler)).describes():
		s[i].value = "meet" // "go up to her"
	case t.has(verb, "visit"):
		s[i].value = "go"
	case t.has(verb, "guide") && t.text == "show" && target.class == me && s.contains(count, extreme, trait):
		s[i].value = "tell"
	case t.has(verb, "follow") && t.text != "behind" && s.head(i).text == "behind":
		s.become(i, filler, "")
	}
}

// settleLet reads "let her know" as telling, and "let me go" as the speaker's own doing.
func (s sentence) settleLet(i int) {
	for j := i + 1; !s.at(j).is(edge, stop); j++ {
		if s[j].has(verb, "learn") {
			s[i].value, s[j].class = "tell", filler
			return
		}
	}
	if s.become(i, filler, ""); s.at(i+1).class == me {
		s[i+1].class = speaker
	}
}
