package command

import (
	"slices"
	"strings"
)

// A predicate is what stands between a verb and its subject.
type predicate struct {
	subject int  // its index
	linked  bool // there is an auxiliary
	must    bool // one that obliges
	passive bool
}

func (s sentence) predicate(i int) (p predicate) {
	for p.subject = i - 1; ; p.subject-- {
		t := s.at(p.subject)
		wants := t.is(verb, aside) && t.value == "want"
		if !wants && !t.is(filler, modal, be, have) && !t.has(prep, "to") {
			return p
		}
		p.linked = p.linked || wants || t.is(modal, be)
		p.must = p.must || wants || t.has(modal, "must")
		p.passive = p.passive || t.text == "be"
	}
}

// obliged reports whether something other than the robot is to do the verb: "it should go".
func (s sentence) obliged(i int) bool {
	p := s.predicate(i)
	return p.must && s.at(p.subject).is(it, object, category, place) || s.ensured(i) && s[i].form == thirdPerson
}

// ensured reports whether the verb is what the robot must see to: "make sure that she gets it".
func (s sentence) ensured(i int) bool {
	start, _ := s.clause(i)
	return s[start:i].has(filler, "ensure") && !s[start:i].contains(verb, wh)
}

// narrated reports whether a verb tells what someone does or did, and so asks nothing of the robot.
func (s sentence) narrated(i int) bool {
	t, p := s[i], s.predicate(i)
	subject, auxiliaries := s.at(p.subject), s[p.subject+1:i]
	start, _ := s.clause(i)
	switch {
	case t.value == "want":
		return !s.head(i).is(object, category, it) && !s.rest(i).contains(count, extreme, trait) || t.form == participle
	case t.value == "learn" && subject.is(place, person, name, them) && p.linked:
		return true
	case t.value == "learn" && subject.class == speaker:
		return !p.linked && !strings.HasPrefix(t.text, "wonder")
	case p.passive && (p.must || s.at(start).class == modal), strings.HasPrefix(t.text, "belong"), s.ensured(i), t.value == "put" && s.obliged(i):
		return false // "she should be led"
	case t.form == participle && s[start:i].has(verb, "want") && subject.is(object, category, place, name, person) && t.value != "find" && s.rest(i).has(prep, "to"):
		return false // "I need the cup moved to ..."
	case t.form == gerund && t.value == "guide" && s.at(i-1).has(aside, "want"):
		return false // "she needs guiding"
	case auxiliaries.has(aside, "want") && subject.class != you:
		return true // "... and needs to get there"
	case t.form == thirdPerson:
		return t.value != "guide" || !strings.HasSuffix(t.text, " you")
	case subject.class == you && t.value == "find": // "you will find it there" only says where
		outer := s.at(p.subject - 1)
		return t.form == base && (auxiliaries.contains(modal) && !outer.is(modal, filler) && s.at(p.subject+1).text != "could" && !auxiliaries.has(modal, "must") || outer.describes() || outer.is(thing, category)) ||
			t.form == participle && s.at(start-1).class != after
	case t.form == participle && subject.class == and && s.continuesPassive(i):
		return false
	case t.form == participle:
		return s.at(start-1).class != after || !subject.is(you, after)
	case subject.class == speaker, subject.class == them && strings.Contains(subject.value, "subject"):
		return true
	case subject.has(wh, "who"), p.linked && (subject.describes() || subject.is(place, it) && auxiliaries.contains(modal, aside)):
		return !strings.HasSuffix(t.text, " you")
	case t.form == gerund && (subject.is(name, person, object, category) || subject.is(place, them) && auxiliaries.contains(be)):
		return true // "the person asking"
	case t.form == base && subject.class == name && s.at(p.subject-1).has(verb, "guide"):
		return true // "help Robin get there"
	case subject.class == unknown && p.subject == i-1 && strings.HasSuffix(subject.text, "s") && s.previous(p.subject).is(edge, stop, det):
		return true // "robots follow people"
	}
	return subject.class == and && s.sharesSubject(i)
}

// continuesPassive reports whether a participle follows one that is asked for: "be greeted and led".
func (s sentence) continuesPassive(i int) bool {
	for j := i - 1; !s.at(j).is(edge, stop, aside); j-- {
		if s[j].class == verb {
			return s[j].form == participle
		}
	}
	return false
}

// sharesSubject reports whether the verb goes on with someone else's doing: "I will go and take it".
func (s sentence) sharesSubject(i int) bool {
	for j := i - 1; !s.at(j).is(edge, stop, comma, verb, you) && s[j].text != "please"; j-- {
		if t := s[j]; t.class == aside && t.form != thirdPerson && t.form != gerund && !slices.Contains([]string{"want", "learn", "ask"}, t.value) {
			if subject := s.predicate(j).subject; s.at(subject).is(speaker, name, them) && s.previous(subject).is(edge, stop, comma, past) {
				return true
			}
		}
	}
	return false
}

// onlyExplains reports whether a negation gives the reason for a request: "I cannot reach it".
func (s sentence) onlyExplains(i int) bool {
	subject := s.at(s.skip(i, -1, filler, modal, be))
	return slices.Contains([]string{"know", "reach", "find", "see", "remember", "recall", "sure", "seem"}, s.at(i+1).text) &&
		(subject.is(speaker, them, name) || s.at(i-1).text == "does") && s[i].text != "never"
}
