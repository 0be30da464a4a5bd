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

var negations = []string{"no", "not", "dont", "never", "without", "except", "instead", "than", "nor", "neither", "cant", "hate"}

// Understand returns the one option that a sentence asks for. It finds none if the sentence names
// no option, names several, or only turns some down ("not coke").
func Understand(sentence string, options []Option) (name string, ok bool) {
	for _, forgiving := range [...]bool{false, true} {
		var wanted []string
		mentioned := false
		for _, clause := range clauses(sentence) {
			negated := false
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
