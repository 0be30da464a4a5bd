package command

import (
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

// settleSmallWord settles pronouns, particles, and what a recognizer writes for them.
func (s sentence) settleSmallWord(i int) {
	t, previous, next := s[i], s.previous(i), s.next(i)
	switch {
	case homophones[t.text] != "" && s.at(i+1).is(det, me, name):
		s.become(i, prep, homophones[t.text])
	case t.text == "off" && (next.class == prep || next.endsClause()):
		s.become(i, filler, "") // "drop it off at"
	case (t.text == "second" || t.text == "third" || t.text == "next") && s.at(i+1).class == extreme, t.text == "how much" && next.class == be:
		s.become(i, unknown, "")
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
	case t.text == "her" && (s.at(i+1).is(question, side, arm, trait) || s.at(i-1).has(prep, "at") && s.at(i+1).class == verb), t.text == "those" && s.at(i+1).is(object, category, thing):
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
	case t.class == condition && next.class == you && s.next(i+1).has(verb, "find") && s[:i].has(verb, "find"):
		s.become(i, after, "") // "if you find one"
	case t.class == condition && len(s.rest(i).values(pose)) > 0 && s.contains(or):
		s.become(i, wh, "")
	case t.class == hello && (previous.is(det, them, name) || next.has(prep, "to")) && s[:i].has(verb, "bring", "tell", "want"):
		s.become(i, verb, "greet")
	case t.class == be && previous.class == you && s.at(i-2).class == after && next.has(prep, "at"):
		s.become(i, verb, "go") // "once you are in"
	case (t.text == "appreciate" || t.text == "love" || t.text == "like" || t.text == "use") && s.head(i).is(object, category) && s.near(i, 3).contains(modal):
		s.become(i, verb, "want")
	case t.class == hello:
		s.become(i, filler, "")
	case t.text == "destination" && previous.text == "your" && !s[:i].contains(place):
		s.become(i, verb, "go")
		s[i-1].class = filler
	case (t.text == "complete" || t.text == "do") && s.head(i).class == question:
		s.become(i, verb, "answer")
	case t.class == behind && s.head(i).class != place, t.text == "after" && next.is(them, name) && !s.rest(i).contains(verb, be, have):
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

// settleDescription tells the words for how a person looks from their other uses.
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
	case t.has(gesture, "raising") && !s.near(i, 5).contains(arm, side) && (strings.HasPrefix(t.text, "hold") || t.text == "held") && !s.head(i).is(unknown, object, category):
		s.become(i, filler, "")
	case t.text == "left" && s.previous(i).is(speaker, be, them) && s.contains(object, category):
		s.become(i, aside, "put")
	case t.text == "put" && s.at(i+1).text == "on" && s.at(s.skip(i+1, +1, det)).is(color, garment):
		s.become(i, wear, "")
	case t.text == "position" && s.head(i).is(it, them, object, category, thing):
		s.become(i, verb, "put")
	case t.text == "positioned" && s.next(i).class == prep && !s.has(wh, ""):
		s.become(i, filler, "")
	case t.text == "name" && s.previous(i).is(edge, stop, comma, and, you) && s.next(i).class == det && s.contains(extreme):
		s.become(i, verb, "tell")
	}
}
