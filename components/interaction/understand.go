package interaction

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/userfile"
)

// An Option is a possible answer, and the other ways to say it.
type Option struct {
	Name    string
	Aliases []string
}

// Options returns the kinds of one category, such as "drink", as answers.
func Options(catalog []home.Kind, category string) (options []Option) {
	for _, kind := range catalog {
		if kind.Category == category {
			options = append(options, Option{kind.Name, kind.Aliases})
		}
	}
	return options
}

var yesOrNo = []Option{
	{"yes", []string{"yeah", "yep", "right", "correct", "exactly", "sure", "of course", "ok", "okay"}},
	{"no", []string{"nope", "wrong", "incorrect", "not right", "not correct", "not exactly", "of course not"}},
}

// negations turn down what follows them in a clause. Apostrophes have been dropped.
var negations = strings.Fields("no not never without except instead than nor neither dont doesnt wont cant cannot mustnt shouldnt wouldnt hate dislike allergic avoid")

// refusals turn down what was named before them, if they make up a clause of their own.
var refusals = []string{"no", "no thanks", "no thank you", "no way", "nope", "rather not", "not today", "never"}

// Understand returns the one option that a sentence asks for. It finds none if the sentence names
// no option, names several, or only turns some down ("not coke").
func Understand(sentence string, options []Option) (name string, ok bool) {
	for _, forgiving := range [...]bool{false, true} {
		var wanted []string
		mentioned, negated := false, false
		for _, clause := range clauses(sentence) {
			if slices.ContainsFunc(refusals, func(refusal string) bool { return refusal == strings.Join(clause, " ") && !names(options, refusal) }) {
				wanted = nil
			}
			negated = negated && len(clause) > 0 && clause[0] == "or" // "not coke, or milk"
			for i := 0; i < len(clause); {
				option, length := longestMatch(clause[i:], options, forgiving)
				switch {
				case length == 0:
					negated = negated || slices.Contains(negations, clause[i])
				case !negated && !slices.Contains(wanted, option):
					wanted = append(wanted, option)
				}
				mentioned, i = mentioned || length > 0, i+max(length, 1)
			}
		}
		if len(wanted) == 1 {
			return wanted[0], true
		} else if mentioned {
			break
		}
	}
	return "", false
}

// names reports whether a phrase is itself an option, as "no" may be.
func names(options []Option, phrase string) bool {
	_, length := longestMatch(strings.Fields(phrase), options, false)
	return length > 0
}

// longestMatch returns the option whose name or alias starts the words, and its length in words.
func longestMatch(words []string, options []Option, forgiving bool) (name string, length int) {
	same := func(heard, known string) bool {
		const distinctive = 6 // letters; a shorter word is one slip away from many others
		if heard == known || heard == known+"s" {
			return true
		}
		_, near := userfile.Nearest(heard, []string{known})
		return forgiving && near && len(known) >= distinctive && heard[0] == known[0]
	}
	for _, option := range options {
		for _, phrase := range append([]string{option.Name}, option.Aliases...) {
			known := slices.Concat(clauses(phrase)...)
			if len(known) > length && len(known) <= len(words) && slices.EqualFunc(words[:len(known)], known, same) {
				name, length = option.Name, len(known)
			}
		}
	}
	return name, length
}

// clauses splits a sentence at punctuation and "but", into lower-case words without accents.
func clauses(sentence string) (all [][]string) {
	plain := strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r), r == '\'', r == '’':
			return -1
		case unicode.IsLetter(r), unicode.IsDigit(r):
			return unicode.ToLower(r)
		case strings.ContainsRune(",.;:!?", r):
			return ','
		}
		return ' '
	}, norm.NFD.String(sentence))
	plain = strings.NewReplacer("anything but ", "not ", " but ", ",").Replace(plain)
	for clause := range strings.SplitSeq(plain, ",") {
		all = append(all, strings.Fields(clause))
	}
	return all
}
