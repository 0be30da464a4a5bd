package convert

import (
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A nameSet hands out names, each once.
type nameSet map[string]int

// claim returns the wanted name, with a number behind it if it is taken.
func (s nameSet) claim(wanted string) string {
	name := wanted
	for s[name] > 0 {
		s[wanted]++
		name = wanted + "_" + strconv.Itoa(s[wanted])
	}
	s[name] = 1
	return name
}

// oneLine returns text without line ends, and without what cannot be seen or turns other text around.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(strings.ToValidUTF8(text, "\uFFFD"), func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) }), " ")
}

// stateName makes the name of a state or an outcome.
func stateName(id string) string {
	if name := norm.NFC.String(strings.TrimLeft(oneLine(id), "$ ")); name != "" {
		return name
	}
	return "State"
}

func words(text string) []string {
	return strings.FieldsFunc(norm.NFC.String(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

func mapFirst(word string, change func(rune) rune) string {
	first, size := utf8.DecodeRuneInString(word)
	return string(change(first)) + word[size:]
}

// typeName makes an exported Go name: BallFollower of ball_follower.
func typeName(text string) string {
	if token.IsIdentifier(text) && token.IsExported(text) {
		return text
	}
	name := ""
	for _, word := range words(text) {
		name += mapFirst(word, unicode.ToUpper)
	}
	if !token.IsExported(name) {
		return "Machine" + name
	}
	return name
}

// useName makes the name of a component. It must mean nothing else in a spec, and have a capital.
func useName(id string) string {
	name := mapFirst(strings.Join(words(id), "_")+"_", unicode.ToLower)
	reserved := []string{"t_", "m_", "fsm_", "uses_", "time_", "machine_", "scheduler_"}
	switch bare := strings.TrimSuffix(name, "_"); {
	case bare == "":
		return "part"
	case !token.IsExported(mapFirst(name, unicode.ToUpper)):
		return "part_" + bare
	case token.IsKeyword(bare) || types.Universe.Lookup(bare) != nil || slices.Contains(reserved, name):
		return name
	default:
		return bare
	}
}

// identifier makes a name of ASCII letters, digits and _, which every format takes. Extra holds more
// characters that may follow the first.
func identifier(name, extra string) string {
	id := strings.Map(func(r rune) rune {
		if r < utf8.RuneSelf && (unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(extra, r)) {
			return r
		}
		return '_'
	}, name)
	if id == "" || !unicode.IsLetter(rune(id[0])) {
		return "s" + id
	}
	return id
}

// identifiers gives each name an identifier of its own. Names that are fit keep themselves.
func identifiers(names []string, taken nameSet, fit func(string) string) map[string]string {
	ids := map[string]string{}
	for _, fitOnly := range []bool{true, false} {
		for _, name := range names {
			if _, done := ids[name]; !done && (!fitOnly || fit(name) == name) {
				ids[name] = taken.claim(fit(name))
			}
		}
	}
	return ids
}
