package live

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
)

const (
	longestLine = 1000 // bytes
	mostLines   = 16   // that wait to be heard
	// replyPause lets a question end before its answer comes, as a person would.
	replyPause = 300 * time.Millisecond
)

// dialogue carries typed lines to the robot's ears.
type dialogue struct {
	voice   device.Voice
	typed   []string
	quietAt time.Duration // from when the next line may be heard
	spoken  []device.Utterance
}

// Devices returns the devices with ears that also hear what is typed into the page. Put it in front
// of the log, so that typed answers are recorded as any others.
func (v *View) Devices(live device.Set) device.Set {
	if v != nil {
		v.voice, live.Ears = live.Voice, ears{live.Ears, &v.dialogue}
	}
	return live
}

type ears struct {
	device.Ears
	*dialogue
}

func (e ears) Heard() ([]device.Utterance, error) {
	heard, err := e.Ears.Heard()
	if err == nil {
		heard, e.spoken = append(heard, e.spoken...), nil
	}
	return heard, err
}

func (v *View) typeLine(text string) error {
	switch text = strings.TrimSpace(text); {
	case v.voice == nil:
		return errors.New("this program's ears are not connected to the view; pass its devices through View.Devices")
	case text == "" || len(text) > longestLine:
		return fmt.Errorf("an answer takes 1 to %d bytes", longestLine)
	case len(v.typed) >= mostLines:
		return errors.New("the earlier answers have not been heard yet")
	}
	v.typed, v.quietAt = append(v.typed, text), v.clock.Now()+replyPause
	return nil
}

// passAnswers lets the next typed line be heard, once the robot has finished speaking.
func (v *View) passAnswers() {
	if len(v.typed) == 0 {
		return
	}
	now := v.clock.Now()
	if v.voice.Speaking() {
		v.quietAt = now + replyPause
	}
	if now < v.quietAt {
		return
	}
	line := v.typed[0]
	v.typed, v.quietAt = v.typed[1:], now+replyPause
	if v.target.Answer == nil || !v.target.Answer(line) {
		v.spoken = append(v.spoken[max(0, len(v.spoken)-mostLines):], device.Utterance{Stamp: now, Text: line})
	}
}
