package command

import (
	"slices"
	"strings"
)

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
	case t.text == "introduce" && !s.contains(topic):
		s.become(i, unknown, "") // one person to another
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
	case t.has(verb, "go") && t.form == participle && s.previous(i).is(object, category, it, be) && s.contains(object, category):
		s[i].value = "bring" // "I want it moved"
	case t.has(verb, "guide") && s.rest(i).has(wh, "where") && !s.rest(i).contains(place) && !s[i:].has(prep, "to"):
		s[i].value = "follow" // "accompany her wherever she goes"
	case t.text == "show" && s.contains(trait) && s.next(i).endsClause():
		s.become(i, filler, "")
	case t.text == "known" && slices.ContainsFunc(s[:i], func(u token) bool { return u.text == "make" }):
		s[i] = token{class: verb, value: "tell", text: "make known"}
	case (t.has(verb, "take") && t.text != "pick up" || t.text == "relocate" || t.text == "shift") && s.next(i).has(prep, "to") && !s.previous(i).is(be):
		s[i].value = "go" // "get to"
	case t.has(verb, "go", "guide") && (target.is(object, category, thing, it) || target.class == them && !someone):
		s[i].value = "bring" // "move it"
	case t.has(verb, "go") && someone, t.text == "see" && someone && s.previous(i).is(edge, stop, comma, and, you) && s.rest(i).has(prep, "to") && (target.is(them, name) || s.rest(i).has(prep, "from")):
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
