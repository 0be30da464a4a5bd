package command

import (
	"context"
	"slices"
	"strings"

	"github.com/tactus-robotics/tactus/components/userfile"
)

// longestCommand is in words: several times what an operator says in one breath.
const longestCommand = 200

// English is the built-in Parser. It is deterministic, does not block, and is safe for concurrent use.
type English struct {
	arena    *Arena
	glossary *glossary
}

// NewEnglish returns the parser for an arena, which must not change afterwards.
func NewEnglish(arena *Arena) *English { return &English{arena, newGlossary(arena)} }

// Parse reads one command, of one sentence or several. Its error is always a *Doubt.
func (e *English) Parse(_ context.Context, command string) (Plan, error) {
	plan, doubt := e.read(command)
	if doubt != nil {
		doubt.command = command
		return Plan{}, doubt
	}
	return plan, nil
}

func (e *English) read(command string) (Plan, *Doubt) {
	said := words(command)
	if len(said) > longestCommand {
		return Plan{}, ask("That is too much for me at once. Could you give me one command?")
	}
	s := english().scan(said, e.glossary)
	vague := e.glossary.completeNames(s)
	s.settleSenses()
	if doubt := s.checkIsRequest(); doubt != nil {
		return Plan{}, doubt
	} else if vague != nil {
		return Plan{}, vague
	} else if doubt := e.checkUnknownWords(s); doubt != nil {
		return Plan{}, doubt
	}
	r := reading{sentence: s.inOrderOfDoing(), arena: e.arena}
	for _, t := range s {
		if t.is(name, place, object, category) {
			r.plan.Entities = append(r.plan.Entities, t.entity)
		}
	}
	read := r.readPersonTask
	switch {
	case s.contains(count) || s.has(verb, "count"):
		read = r.readCount
	case s.contains(extreme):
		read = r.readComparison
	case s.contains(object, category, thing) && !s.contains(topic) || s.contains(object, category):
		read = r.readFetch
	case len(s.traits()) > 0:
		read = r.readDescription
	}
	doubt := read()
	return r.plan, doubt
}

// checkIsRequest refuses what is negated, conditional, or only a remark.
func (s sentence) checkIsRequest() *Doubt {
	asks := false
	for i, t := range s {
		start, _ := s.clause(i)
		switch {
		case t.class == negation:
			return &Doubt{Reason: Negated, Question: "I will not start anything. What would you like me to do?"}
		case t.class == verb && t.form == gerund && (s.previous(i).has(prep, "for") || i == start && s.rest(i).contains(be)):
		case t.class == verb:
			asks = asks || t.form != participle || s.at(start-1).class != after
		case t.is(count, extreme) && !s.contains(be, have, aside, verb, unknown, speaker) && s.contains(place):
			asks = true // "the biggest drink on the shelf?"
		case t.class == wh || t.class == count && strings.HasPrefix(t.text, "how") || t.class == be && i == start && s.contains(or):
			asks = asks || !s[start:i].has(aside, "learn", "tell", "find") && (s.contains(count, extreme) && !t.has(wh, "who") || len(s.traits()) > 0 && s.contains(place, person))
		}
	}
	for i, t := range s {
		if start, end := s.clause(i); t.class == past && s[start:end].contains(verb, count, extreme) && !s[start:i].contains(count) {
			asks = false
		} else if t.has(aside, "tell") && t.form != base && s[i:s.skipTo(i, stop)].contains(verb) {
			asks = false // someone else's words
		}
	}
	if !asks {
		if i := s.skipTo(0, unknown); i < len(s) && s.looksLikeVerb(i) && s.contains(place) {
			return ask("I do not know how to %s. Could you say it in other words?", s[i].text)
		}
		return &Doubt{Reason: Unrelated, Question: "I heard no task in that. What would you like me to do?"}
	} else if s.contains(condition) {
		return ask("I cannot check a condition. What should I do, in any case?")
	}
	return nil
}

// looksLikeVerb reports whether a word stands where an order would.
func (s sentence) looksLikeVerb(i int) bool {
	j := s.skip(i, -1, filler, first)
	previous := s.at(j)
	leads := previous.endsClause() || previous.class == you && s.at(j-1).class == modal
	if inflected(s[i].text) && !s.next(i).is(it, them) {
		return false
	}
	return leads && (s.next(i).is(det, it, them, me, name, object, place, person, prep, many, topic) || previous.class == and || s[:i].contains(verb) && s.next(i).endsClause())
}

func inflected(word string) bool {
	return len(word) > 5 && (strings.HasSuffix(word, "ing") || strings.HasSuffix(word, "ed"))
}

// checkUnknownWords asks about a word that stands where it would change the task: as an order, as a
// verb's or preposition's object, or as part of a name. Elsewhere it is taken for chatter.
func (e *English) checkUnknownWords(s sentence) *Doubt {
	for i, t := range s {
		if t.class == unknown && strings.HasSuffix(t.text, "ly") && len(t.text) > len("emily") {
			s[i].class = filler
		}
	}
	for i, t := range s {
		if !t.is(unknown, furniture) {
			continue
		}
		if s.looksLikeVerb(i) {
			return ask("I do not know how to %s. Could you say it in other words?", t.text)
		}
		start, end := s.clause(i)
		clause := s[start:end]
		if !clause.contains(verb, place, object, category, count, extreme) && !slices.ContainsFunc(clause, token.describes) {
			continue
		}
		if t.class == furniture || s.partOfName(i) || s.fillsRole(i) {
			return e.askAbout(s, i)
		}
	}
	return nil
}

// partOfName reports whether an unknown word changes the meaning of its neighbour: "apple juice".
func (s sentence) partOfName(i int) bool {
	next := s.at(i + 1)
	return s.at(i-1).is(place, object, category) && !inflected(s[i].text) || next.is(place, object, category, thing, furniture) ||
		next.class == extreme && s.at(i-1).class == det || s.at(i-1).text == "s" && s.at(i-2).class == name && !inflected(s[i].text) ||
		next.is(person, garment) && !s.identifies()
}

// fillsRole reports whether an unknown word stands where a thing, person, place or description would.
func (s sentence) fillsRole(i int) bool {
	j := s.skip(i, -1, filler, det, unknown)
	switch governor := s.at(j); {
	case governor.is(count, extreme, wear, color, many, or), governor.is(and) && j+1 < i:
		return true
	case governor.has(prep, "to") && j+1 == i && s.next(i).is(it, them):
		return true // "to wash it"
	case governor.has(verb, "tell") && s.rest(i).contains(topic, trait, count, extreme):
		return false // "a quirky fact about yourself"
	case governor.has(prep, "to", "from", "at", "until"), governor.class == verb:
		return !s.next(i).has(prep, "of", "for") && !inflected(s[i].text) || s.next(i).is(it, them) // "take possession of it" names nothing
	case governor.has(prep, "for") && j+1 == i, governor.is(them, name, me) && s.previous(j).class == verb && !s.next(i).has(prep, "of", "about"):
		return true
	case governor.is(be, person, wh, prep, have):
		return !s.identifies() && s.contains(person) && len(s.traits()) == 0 || governor.class == be && s.contains(count) && s.contains(object, category) && !s.next(i).is(prep)
	}
	return false
}

// identifies reports whether known words single a person out.
func (s sentence) identifies() bool { return s.contains(name, pose, gesture, arm, color) }

// askAbout asks about an unknown word, and offers the arena's nearest.
func (e *English) askAbout(s sentence, i int) *Doubt {
	phrase := s[i].text
	if s.at(i-1).is(place, object) {
		phrase = s[i-1].text + " " + phrase
	} else if s.at(i+1).is(place, object, furniture, unknown) {
		phrase += " " + s[i+1].text
	}
	var known []string
	for _, t := range e.arena.entities() {
		known = append(known, t.entity)
	}
	if nearest, ok := userfile.Nearest(phrase, known); ok {
		return ask("I do not know %q, but I know %s. Could you say the command again?", phrase, nearest)
	}
	return ask("I do not know %q. Could you say it in other words?", phrase)
}
