package command

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// plainLetters spells the letters whose accents Unicode does not take off.
var plainLetters = strings.NewReplacer("ß", "ss", "ø", "o", "æ", "ae", "œ", "oe", "ł", "l", "đ", "d", "ı", "i",
	"’", "'", "‘", "'", "´", "'", "`", "'", "t.v.", "tv", "&", " and ", " - ", ",", "--", ",", "—", ",", "–", ",", "…", ",")

var contractions = strings.NewReplacer("can't", "can not", "won't", "will not", "n't", " not", "'ll ", " will ", "'d ", " would ",
	"'ve ", " have ", "'re ", " are ", "'m ", " am ")

// words splits a text into lower-case words without accents, and the marks "," and ".".
func words(text string) []string {
	var out strings.Builder
	for _, r := range contractions.Replace(norm.NFD.String(plainLetters.Replace(strings.ToLower(text)))) {
		switch {
		case unicode.Is(unicode.Mn, r):
		case unicode.IsLetter(r), unicode.IsDigit(r):
			out.WriteRune(r)
		case strings.ContainsRune(".;!?\n", r):
			out.WriteString(" . ")
		case strings.ContainsRune(",:()", r):
			out.WriteString(" , ")
		default:
			out.WriteByte(' ')
		}
	}
	return strings.Fields(out.String())
}

// key is a name without case, accents, marks or spaces, so that "Night stand" is "nightstand".
func key(phrase string) string {
	return strings.NewReplacer(".", "", ",", "").Replace(strings.Join(words(phrase), ""))
}

func singular(noun string) string {
	for _, ending := range [][2]string{{"ies", "y"}, {"shes", "sh"}, {"ches", "ch"}, {"sses", "ss"}, {"xes", "x"}, {"oes", "o"}, {"ss", "ss"}, {"s", ""}} {
		if stem, ok := strings.CutSuffix(noun, ending[0]); ok && len(stem) > 1 {
			return stem + ending[1]
		}
	}
	return noun
}

// numbers returns what may be a noun's other number. Forms that English lacks do no harm.
func numbers(noun string) []string {
	forms := []string{singular(noun), strings.TrimSuffix(noun, "s"), noun + "s", noun + "es"}
	for _, ending := range [][2]string{{"y", "ies"}, {"f", "ves"}, {"fe", "ves"}, {"ves", "f"}} {
		if stem, ok := strings.CutSuffix(noun, ending[0]); ok {
			forms = append(forms, stem+ending[1])
		}
	}
	return forms
}

var spellings = strings.NewReplacer("ph", "f", "ck", "k", "ch", "ch", "sh", "sh", "th", "th", "ce", "se", "ci", "si", "c", "k", "qu", "k", "q", "k",
	"x", "ks", "z", "s", "kn", "n", "wr", "r", "mb", "m", "air", "er", "ear", "er", "ee", "i", "ea", "i", "ie", "i", "ey", "i", "y", "i", "oo", "u", "h", "")

// sound spells a key as it sounds, roughly, so that "Jon" is "John" and "pair" is "pear".
func sound(key string) string {
	var out []rune
	for _, r := range spellings.Replace(key) {
		if len(out) == 0 || out[len(out)-1] != r {
			out = append(out, r)
		}
	}
	return string(out)
}

// slips counts the letters to add, drop, change or swap to get from a to b. It stops above most.
func slips(a, b string, most int) int {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	switch {
	case a == "" || b == "":
		return min(len(a)+len(b), most+1)
	case most == 0 || len(a) > len(b)+most || len(b) > len(a)+most:
		return most + 1
	}
	rest := min(slips(a[1:], b[1:], most-1), slips(a[1:], b, most-1), slips(a, b[1:], most-1))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		rest = min(rest, slips(a[2:], b[2:], most-1))
	}
	return 1 + rest
}
