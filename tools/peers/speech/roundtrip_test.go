//go:build speech

package speech

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/interaction/command"
	"github.com/tactus-robotics/tactus/drivers/speech"
)

const testdata = "../../../components/interaction/command/testdata/"

// synthesize returns a sentence as the ears take it, with a second of silence after it.
func synthesize(t *testing.T, text string) []byte {
	t.Helper()
	var wav bytes.Buffer
	voice, err := speech.NewVoice(speech.VoiceOptions{WAV: &wav})
	if err != nil {
		t.Fatal(err)
	} else if err := voice.Say(text); err != nil {
		t.Fatal(err)
	}
	for voice.Speaking() {
		time.Sleep(5 * time.Millisecond)
	}
	const header = 44
	if err := voice.Close(); err != nil || wav.Len() <= header {
		t.Fatalf("%q gave %d bytes: %v", text, wav.Len(), err)
	}
	step := float64(binary.LittleEndian.Uint32(wav.Bytes()[24:])) / speech.SampleRate
	data := wav.Bytes()[header:]
	sample := func(i int) float64 { return float64(int16(binary.LittleEndian.Uint16(data[2*i:]))) }
	var out []byte
	for at := 0.0; int(at)+1 < len(data)/2; at += step {
		i, fraction := math.Modf(at)
		out = binary.LittleEndian.AppendUint16(out, uint16(int16(sample(int(i))*(1-fraction)+sample(int(i)+1)*fraction)))
	}
	return append(out, make([]byte, 2*speech.SampleRate)...)
}

func listen(t *testing.T, grammar string, audio io.Reader) *speech.Ears {
	t.Helper()
	start := time.Now()
	ears, err := speech.NewEars(speech.EarsOptions{Grammar: grammar, Audio: audio, Now: func() time.Duration { return time.Since(start) }})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := ears.Close(); err != nil {
			t.Error(err)
		}
	})
	return ears
}

// hear waits for some utterances, or for the ears to stop.
func hear(ears *speech.Ears) (texts []string, err error) {
	for len(texts) == 0 && err == nil {
		time.Sleep(5 * time.Millisecond)
		heard, failure := ears.Heard()
		for _, utterance := range heard {
			texts = append(texts, utterance.Text)
		}
		err = failure
	}
	return texts, err
}

func TestRoundTrip(t *testing.T) {
	arena, err := command.ReadArena(testdata + "arena")
	lines, readErr := os.ReadFile(testdata + "rewordings.txt")
	if err := errors.Join(err, readErr); err != nil {
		t.Fatal(err)
	}
	parser := command.NewEnglish(arena)
	var spoken, kinds []string // the first official wording of each kind
	for line := range strings.Lines(string(lines)) {
		if label, text, _ := strings.Cut(line, ": "); line[0] == '=' && !slices.Contains(kinds, strings.Fields(label)[1]) {
			spoken, kinds = append(spoken, strings.TrimSpace(text)), append(kinds, strings.Fields(label)[1])
		}
	}
	commands := len(spoken)
	for i := 0; i < commands; i += 2 {
		spoken = append(spoken, []string{"do not ", "don't ", "never "}[i%3]+spoken[i])
	}
	audio := make([]byte, speech.SampleRate)
	for _, text := range spoken {
		audio = append(audio, synthesize(t, text)...)
	}
	ears := listen(t, arena.Grammar(), bytes.NewReader(audio))
	var heard []string
	for err == nil {
		var more []string
		more, err = hear(ears)
		heard = append(heard, more...)
	}
	if !errors.Is(err, io.EOF) || len(heard) != len(spoken) {
		t.Fatalf("%d sentences were heard as %q: %v", len(spoken), heard, err)
	}
	right := 0
	for i, text := range spoken {
		want, _ := command.Understand(t.Context(), parser, arena, text)
		if got, _ := command.Understand(t.Context(), parser, arena, heard[i]); slices.Equal(got.Steps, want.Steps) {
			right += min(len(want.Steps), 1)
		} else if i >= commands {
			t.Errorf("%q lost its negation: %q", text, heard[i])
		} else {
			t.Logf("%q was heard as %q", text, heard[i])
		}
	}
	if t.Logf("%d of %d give the plan of their text", right, commands); right*10 < commands*9 {
		t.Error("that is under 90%")
	}
}

const header = "#JSGF V1.0;\ngrammar g;\n"

func TestForeignWordsAreHeardWhileTheAudioGoesOn(t *testing.T) {
	microphone, sound := io.Pipe()
	defer func() { _ = sound.Close() }()
	ears := listen(t, header+"public <a> = bring me a (stroopwafel | hagelslag | dubbelfris);", microphone)
	audio := slices.Concat(make([]byte, speech.SampleRate), synthesize(t, "bring me a hagelslag"), make([]byte, 2*speech.SampleRate))
	go func() { _, _ = sound.Write(audio) }()
	if heard, err := hear(ears); !slices.Equal(heard, []string{"bring me a hagelslag"}) {
		t.Errorf("heard %q: %v", heard, err)
	}
}

func TestFailuresAreReported(t *testing.T) {
	if _, err := hear(listen(t, header+"public <a> = (go", bytes.NewReader(nil))); err == nil || !strings.Contains(err.Error(), "has stopped") {
		t.Errorf("a broken grammar gave %v", err)
	}
	voice, err := speech.NewVoice(speech.VoiceOptions{Name: "nosuchvoice", WAV: io.Discard})
	if err != nil || voice.Say("hello") != nil {
		t.Fatal("cannot start to speak: ", err)
	}
	for voice.Speaking() {
		time.Sleep(5 * time.Millisecond)
	}
	if err := voice.Say("again"); err == nil {
		t.Error("an unknown voice gave no error")
	}
}

func TestTextThatLooksLikeAnOptionIsSpoken(t *testing.T) {
	if got, word := len(synthesize(t, "--version is 'one'; [[two]]")), len(synthesize(t, "version")); got <= word {
		t.Errorf("got %d bytes, and %d for its first word", got, word)
	}
}
