package command

import "slices"

// A class is the part that a word can play in a command. lexicon.txt lists the words of each.
type class string

const (
	unknown class = "unknown"
	filler  class = "filler" // changes nothing: politeness, adverbs, idioms
	edge    class = ""       // beyond either end of the command

	// The arena's own words.
	name     class = "name"
	place    class = "place"
	object   class = "object"
	category class = "category"

	// What joins clauses.
	stop   class = "stop"
	comma  class = "comma"
	and    class = "and"
	or     class = "or"
	after  class = "after"
	before class = "before"
	first  class = "first"

	// What keeps a sentence from being a command.
	condition class = "if"
	negation  class = "not"
	past      class = "past"

	verb   class = "verb" // the value is its sense
	prep   class = "prep" // the value is its role: from, to, at ...
	det    class = "det"
	many   class = "many"
	be     class = "be"
	have   class = "have"
	modal  class = "modal"
	wh     class = "wh"
	hello  class = "hello"
	behind class = "behind"

	// What stands for someone or something.
	me        class = "me"
	speaker   class = "speaker" // "I"
	you       class = "you"
	it        class = "it"
	them      class = "them" // the value has "one" for a single person, and "subject"
	one       class = "one"
	person    class = "person"
	thing     class = "thing"
	furniture class = "furniture" // part of a place's name

	// How a person looks.
	pose    class = "pose"
	gesture class = "gesture"
	arm     class = "arm"
	side    class = "side"
	wear    class = "wear"
	color   class = "color"
	garment class = "garment"

	// What is to be found out or said.
	extreme  class = "extreme"
	count    class = "count"
	trait    class = "trait"
	topic    class = "topic"
	question class = "question"

	aside class = "aside" // a verb that is not asked of the robot: "as she walks"
)

// A form is a verb's inflection.
type form int

const (
	base form = iota
	thirdPerson
	gerund
	participle // or the past tense
)

// A token is a word or phrase with its sense.
type token struct {
	class  class
	value  string
	form   form
	text   string // as it was heard
	entity string // as the arena spells it, if it is the arena's
}

func (t token) is(classes ...class) bool { return slices.Contains(classes, t.class) }

// has reports whether the token is of a class, and has one of the values.
func (t token) has(c class, values ...string) bool {
	return t.class == c && slices.Contains(values, t.value)
}

func (t token) endsClause() bool { return t.is(edge, stop, comma, and, after, before) }

// describes reports whether the token is a person, or how one looks.
func (t token) describes() bool {
	return t.is(name, person, pose, gesture, arm, wear, color, garment)
}

// A sentence is all the tokens of a command, however many full stops it has.
type sentence []token

// at is safe beyond the ends.
func (s sentence) at(i int) token {
	if i < 0 || i >= len(s) {
		return token{}
	}
	return s[i]
}

// skip returns the nearest index from i, in a direction, whose token is of none of the classes.
func (s sentence) skip(i, direction int, classes ...class) int {
	i += direction
	for s.at(i).is(classes...) {
		i += direction
	}
	return i
}

func (s sentence) next(i int) token     { return s.at(s.skip(i, +1, filler)) }
func (s sentence) previous(i int) token { return s.at(s.skip(i, -1, filler)) }

// head returns the first word of substance after i, as of a verb's object.
func (s sentence) head(i int) token { return s.at(s.skip(i, +1, filler, det)) }

// clause returns the bounds of the clause around i.
func (s sentence) clause(i int) (start, end int) {
	start, end = i, i+1
	for !s.at(start - 1).endsClause() {
		start--
	}
	for !s.at(end).endsClause() {
		end++
	}
	return start, end
}

// rest returns what follows i in its clause.
func (s sentence) rest(i int) sentence {
	_, end := s.clause(i)
	return s[i+1 : end]
}

// near returns the tokens within a distance of i.
func (s sentence) near(i, distance int) sentence {
	return s[max(i-distance, 0):min(i+distance+1, len(s))]
}

func (s sentence) contains(classes ...class) bool {
	return slices.ContainsFunc(s, func(t token) bool { return t.is(classes...) })
}

func (s sentence) has(c class, values ...string) bool {
	return slices.ContainsFunc(s, func(t token) bool { return t.has(c, values...) })
}

// values returns the different values of a class, in order.
func (s sentence) values(c class) (all []string) {
	for _, t := range s {
		if t.class == c {
			all = appendNew(all, t.value)
		}
	}
	return all
}
