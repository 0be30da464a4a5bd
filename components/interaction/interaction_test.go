package interaction

import (
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/scheduler"
)

var menu = []Option{{"coke", []string{"coca cola"}}, {Name: "water"}, {Name: "lemonade"}, {Name: "café"}, {Name: "tea"}, {Name: "iced tea"}}

func TestUnderstand(t *testing.T) {
	for sentence, want := range map[string]string{
		"COKE": "coke", "A Coca-Cola, please!": "coke", "two cokes": "coke", "un cafe": "café", "an iced tea": "iced tea", "tea": "tea",
		"lemonaid": "lemonade", "No, water please": "water", "not coke but water": "water", "water instead of coke": "water",
		"I don't want tea. Coke.": "coke", "water, just water": "water",
		"": "", "waiter!": "", "maybe later": "", "coke or water": "", "anything but coke": "", "I don’t like water": "", "steak": "",
		"I am allergic to tea": "", "I won't have coke": "", "Coke? No, thanks.": "", "Coke? No, water.": "water", "I don't want coke, or tea": "",
	} {
		if got, ok := Understand(sentence, menu); got != want || ok != (want != "") {
			t.Errorf("%q: got %q, want %q", sentence, got, want)
		}
	}
}

// mute is a voice that nobody answers. Its ears hold something said before the question.
type mute struct{ said []string }

func (m *mute) Say(text string) error { m.said = append(m.said, text); return nil }
func (m *mute) Speaking() bool        { return false }

func (m *mute) Heard() ([]device.Utterance, error) {
	return []device.Utterance{{Stamp: -time.Second, Text: "coke"}}, nil
}

func TestSilenceIsAskedAgainAndThenGivenUp(t *testing.T) {
	s, voice := scheduler.New(scheduler.Config{}), &mute{}
	h := AddInteractor(s, voice, voice, nil)
	h.Peek().Ask("Which?", menu[:2]...)
	h.SetRoot(true)
	if err := s.RunFor(61 * time.Second); err != nil {
		t.Fatal(err)
	}
	const again = "|Sorry, I did not hear you. You can say coke or water. Which?"
	if got := strings.Join(voice.said, "|"); got != "Which?"+again+again || !h.Peek().Done() || h.Peek().Answered() {
		t.Errorf("said %s; done %v, answer %q", got, h.Peek().Done(), h.Peek().Answer())
	}
}
