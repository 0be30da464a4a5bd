package speech

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

var (
	// notWords are JSGF's header, declarations, comments, rule names, tags and weights.
	notWords = regexp.MustCompile(`(?ms)#JSGF[^;]*;|^\s*grammar\s[^;]*;|^\s*public\s|/\*.*?\*/|//[^\n]*|<[^>]*>|\{[^}]*\}|/[\d.e-]+/`)
	word     = regexp.MustCompile(`[^\s=;|()\[\]*+]+`)
)

// grammarWords returns each word of a grammar once.
func grammarWords(jsgf string) []string {
	words := word.FindAllString(notWords.ReplaceAllString(jsgf, " "), -1)
	slices.Sort(words)
	return slices.Compact(words)
}

// dictionary returns the pronunciations of sorted words: the model's own, and espeak-ng's guess at
// those that the model lacks, such as the names of local foods.
func dictionary(path string, words []string) (string, error) {
	all, err := os.ReadFile(path)
	if err != nil {
		return "", fmt.Errorf("cannot read the recognizer's model: %w; give its folder as Model, or run: apt install %s", err, sphinxDebian)
	}
	var out strings.Builder
	known := make([]bool, len(words))
	for line := range strings.Lines(string(all)) {
		if end := strings.IndexAny(line, "( \t"); end > 0 { // "the(2) DH IY" is a second way to say it
			if i, ok := slices.BinarySearch(words, line[:end]); ok {
				known[i] = true
				fmt.Fprintln(&out, strings.TrimSpace(line))
			}
		}
	}
	for i, w := range words {
		if !known[i] {
			sounds, err := guess(w)
			if err != nil {
				return "", fmt.Errorf("the recognizer cannot pronounce %q: %w", w, err)
			}
			fmt.Fprintln(&out, w, sounds)
		}
	}
	return out.String(), nil
}

func guess(word string) (string, error) {
	program, err := find(espeak, espeak)
	if err != nil {
		return "", err
	}
	cmd := exec.Command(program, "--stdin", "-b", "1", "-q", "--ipa", "--sep= ", "-v", "en-us")
	cmd.Stdin = strings.NewReader(word + "\n")
	ipa, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w", espeak, err)
	}
	if sounds := arpabet(string(ipa)); sounds != "" {
		return sounds, nil
	}
	return "", fmt.Errorf("%s has no sounds for it; spell it in Latin letters", espeak)
}

// phones pairs IPA's symbols with the model's, the longer first.
var phones = strings.Fields(`eɪ EY  aɪ AY  ɔɪ OY  oʊ OW  aʊ AW  tʃ CH  dʒ JH  n̩ AH_N
	ɑ AA  ɒ AA  a AE  æ AE  ʌ AH  ə AH  ɐ AH  ɔ AO  o AO  ɛ EH  e EH  ɜ ER  ɚ ER  ɪ IH  ᵻ IH  i IY  ʊ UH  u UW
	b B  d D  ð DH  f F  ɡ G  h HH  k K  x K  l L  ɬ L  m M  n N  ŋ NG  p P  ɹ R  r R  s S  ʃ SH  t T  ɾ T  ʔ T  θ TH  v V  w W  j Y  z Z  ʒ ZH`)

// arpabet turns IPA into the model's phones. It drops the marks of stress and length.
func arpabet(ipa string) string {
	var sounds []string
	for ipa != "" {
		length := 1
		for pair := range slices.Chunk(phones, 2) {
			if strings.HasPrefix(ipa, pair[0]) {
				sounds, length = append(sounds, strings.ReplaceAll(pair[1], "_", " ")), len(pair[0])
				break
			}
		}
		ipa = ipa[length:]
	}
	return strings.Join(sounds, " ")
}
