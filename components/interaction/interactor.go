// Package interaction holds the component that talks with people.
package interaction

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/scheduler"
)

const (
	interactorRate = 10 // Hz
	attempts       = 3  // at one question
	answerTime     = 20 * time.Second
)

// Said is the event that the Interactor emits when it starts a sentence.
type Said struct{ Text string }

// Heard is the event that the Interactor emits for each answer, understood or not.
type Heard struct{ Text string }

// Interactor speaks, asks, and understands the answer. If an answer is unclear or does not come
// within 20 s it asks again, naming the options, up to three times in all.
//
// Modulations: Say, Ask, AskFor, Confirm. Results: Done, Answered, Answer, Confirmed. It runs at
// 10 Hz. A sentence that has begun is spoken to its end, whatever is asked for next.
type Interactor struct {
	voice   device.Voice
	ears    device.Ears
	catalog []home.Kind
	turn    turn
}

type stage int

const (
	silent stage = iota
	aboutToSpeak
	speaking
	listening
	finished
)

// A turn is one sentence or question, and all that is known about it.
type turn struct {
	stage    stage
	text     string // to be spoken next
	question string
	options  []Option
	asked    int
	since    time.Duration // what was heard before the question began is no answer to it
	deadline time.Duration
	answer   string
}

// AddInteractor adds the component. The catalog gives the words for AskFor.
func AddInteractor(s *scheduler.Scheduler, voice device.Voice, ears device.Ears, catalog []home.Kind) scheduler.Handle[Interactor] {
	return scheduler.Add(s, "Interactor", &Interactor{voice: voice, ears: ears, catalog: catalog}, scheduler.Rate(interactorRate))
}

// Say speaks a sentence.
func (in *Interactor) Say(text string) { in.turn = turn{stage: aboutToSpeak, text: text} }

// Ask asks a question whose answer is one of the options. Without options any answer will do.
func (in *Interactor) Ask(question string, options ...Option) {
	in.turn = turn{stage: aboutToSpeak, text: question, question: question, options: options}
}

// AskFor asks a question whose answer is a kind of object of a category, such as "drink". If the
// catalog has none, it is done at once, unanswered.
func (in *Interactor) AskFor(category, question string) {
	options := Options(in.catalog, category)
	if in.Ask(question, options...); options == nil {
		in.turn.stage = finished
	}
}

// Confirm asks a question whose answer is yes or no.
func (in *Interactor) Confirm(question string) { in.Ask(question, yesOrNo...) }

// Confirmed reports that the answer was yes.
func (in *Interactor) Confirmed() bool { return in.turn.answer == yesOrNo[0].Name }

// Done reports that the sentence has been spoken, or the question answered or given up.
func (in *Interactor) Done() bool { return in.turn.stage == finished }

// Answered reports that an answer was understood.
func (in *Interactor) Answered() bool { return in.turn.answer != "" }

// Answer is the name of the chosen option, or the words heard if there were no options.
func (in *Interactor) Answer() string { return in.turn.answer }

// Step moves the dialogue on.
func (in *Interactor) Step(t *scheduler.Tick) error {
	turn := &in.turn
	if turn.stage == speaking && !in.voice.Speaking() {
		if turn.stage, turn.deadline = listening, t.Now()+answerTime; turn.question == "" {
			turn.stage = finished
		}
	}
	if turn.stage == listening {
		if err := in.listen(t); err != nil {
			return err
		}
	}
	if turn.stage == aboutToSpeak && !in.voice.Speaking() {
		turn.stage, turn.since = speaking, t.Now()
		turn.asked++
		t.Emit(Said{turn.text})
		return in.voice.Say(turn.text)
	}
	return nil
}

func (in *Interactor) listen(t *scheduler.Tick) error {
	turn := &in.turn
	heard, err := in.ears.Heard()
	if err != nil {
		return err
	}
	heard = slices.DeleteFunc(heard, func(u device.Utterance) bool { return u.Stamp <= turn.since })
	for _, utterance := range heard {
		t.Emit(Heard{utterance.Text})
		t.Stamp(utterance.Stamp)
		if name, ok := Understand(utterance.Text, turn.options); ok {
			turn.answer = name
		} else if len(turn.options) == 0 {
			turn.answer = strings.TrimSpace(utterance.Text)
		}
	}
	switch {
	case turn.answer != "":
		turn.stage = finished
	case len(heard) > 0 && heard[len(heard)-1].Stamp > turn.deadline-answerTime: // not what was said over the question
		turn.askAgain("Sorry, I did not understand.")
	case t.Now() > turn.deadline:
		turn.askAgain("Sorry, I did not hear you.")
	}
	return nil
}

func (turn *turn) askAgain(apology string) {
	if turn.asked >= attempts {
		turn.stage = finished
		return
	}
	const mostListed = 10
	if count := len(turn.options); count > 1 && count <= mostListed {
		names := make([]string, count)
		for i, option := range turn.options {
			names[i] = option.Name
		}
		apology += fmt.Sprintf(" You can say %s or %s.", strings.Join(names[:count-1], ", "), names[count-1])
	}
	turn.stage, turn.text = aboutToSpeak, apology+" "+turn.question
}

// Idle forgets the dialogue.
func (in *Interactor) Idle(*scheduler.Tick) { in.turn = turn{} }
