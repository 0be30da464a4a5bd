package command

import (
	_ "embed"
	"strings"
	"sync"
)

//go:embed lexicon.txt
var lexiconText string

// A lexicon is the part of the vocabulary that is the same in every arena.
type lexicon struct {
	phrases  map[string]token // by their words, joined with spaces
	values   map[class][]string
	synonyms [][]string
	content  []string // the single words that are worth recognizing through a slip
}

var english = sync.OnceValue(func() *lexicon {
	l := &lexicon{phrases: map[string]token{}, values: map[class][]string{}}
	irregular := map[string][]string{}
	var verbs []token
	for line := range strings.Lines(lexiconText) {
		label, rest, ok := strings.Cut(strings.TrimSpace(line), ": ")
		if !ok || label[0] == '#' {
			continue
		}
		c, value, _ := strings.Cut(label, " ")
		switch phrases := strings.Split(rest, ", "); c {
		case "same":
			l.synonyms = append(l.synonyms, phrases)
		case "irregular":
			irregular[value] = phrases
		default:
			l.values[class(c)] = appendNew(l.values[class(c)], value)
			for _, phrase := range phrases {
				t := token{class: class(c), value: value, text: phrase}
				l.add(t)
				if t.class == verb {
					verbs = append(verbs, t)
				}
				if !strings.Contains(phrase, " ") && (t.describes() || t.is(verb, extreme, trait, topic, question, thing)) {
					l.content = append(l.content, phrase)
				}
			}
		}
	}
	for _, t := range verbs {
		l.inflect(t, irregular)
	}
	return l
})

func (l *lexicon) add(t token) {
	if _, taken := l.phrases[t.text]; !taken {
		l.phrases[t.text] = t
	}
}

// inflect adds a verb's other forms, by every rule of spelling: those that do not apply to it
// give words that nobody says.
func (l *lexicon) inflect(t token, irregular map[string][]string) {
	word, _, _ := strings.Cut(t.text, " ")
	rest := t.text[len(word):]
	stem, doubled, withI := strings.TrimSuffix(word, "e"), word+word[len(word)-1:], strings.TrimSuffix(word, "y")+"i"
	for f, spellings := range [][]string{
		thirdPerson: {word + "s", stem + "es", withI + "es"},
		gerund:      {word + "ing", stem + "ing", doubled + "ing"},
		participle:  append([]string{stem + "ed", doubled + "ed", withI + "ed"}, irregular[word]...),
	} {
		for _, spelling := range spellings {
			l.add(token{class: verb, value: t.value, form: form(f), text: spelling + rest})
		}
	}
}
