package speech

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// The tests with the real programs are in tools/peers/speech.

const smallGrammar = "#JSGF V1.0;\ngrammar g;\npublic <a> = [please] (/2/ go | don't go) <b> {tag}; // why\n<b> = home*;"

func TestDictionaryOfAGrammar(t *testing.T) {
	words := grammarWords(smallGrammar)
	if want := []string{"don't", "go", "home", "please"}; !slices.Equal(words, want) {
		t.Errorf("got %v; want %v", words, want)
	}
	path := filepath.Join(t.TempDir(), "dict")
	if err := os.WriteFile(path, []byte("go G OW\ngo(2) G AH\ngoat G OW T\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	if got, err := dictionary(path, []string{"go"}); got != "go G OW\ngo(2) G AH\n" {
		t.Errorf("got %q, %v", got, err)
	}
}

// The phones are those of the model's own dictionary.
func TestArpabet(t *testing.T) {
	for ipa, want := range map[string]string{"w ˈɔː ɾ ɚ": "W AO T ER", "b ˈʌ ʔ n̩": "B AH T AH N", "tʃ ˈeɪ n dʒ\n": "CH EY N JH"} {
		if got := arpabet(ipa); got != want {
			t.Errorf("%s: got %s; want %s", ipa, got, want)
		}
	}
}

func TestMissingProgramsSayWhatToInstall(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, voiceErr := NewVoice(VoiceOptions{})
	_, earsErr := NewEars(EarsOptions{Grammar: smallGrammar, Now: func() time.Duration { return 0 }})
	for _, err := range []error{voiceErr, earsErr} {
		if err == nil || !strings.Contains(err.Error(), "apt install") {
			t.Errorf("got %v", err)
		}
	}
}
