package record

import (
	"encoding/json"

	"github.com/tactus-robotics/tactus/scheduler"
)

// An Input is a value that a component takes from outside, such as a sensor's latest sample.
type Input[T any] struct {
	log     *Log
	channel *channel[T]
	same    func(a, b T) bool

	tick, calls int // in which it was last passed, and how often
	latest      T
	known       bool
}

// NewInput declares an input. A value is recorded unless same, which may be nil, says that it
// repeats the one before.
func NewInput[T any](l *Log, topic string, format Format[T], same func(a, b T) bool) *Input[T] {
	in := &Input[T]{log: l, same: same}
	if l != nil {
		in.channel = addTopic(l, topic, format, true)
	}
	return in
}

// Mirror also writes each value to another topic in another format, for viewers. That costs the
// scheduler's thread nothing.
func (in *Input[T]) Mirror(topic string, format Format[T]) {
	if in.log != nil {
		in.channel.mirror = addTopic(in.log, topic, format, false).topic
	}
}

// Equal is a same for [NewInput].
func Equal[T comparable](a, b T) bool { return a == b }

// Pass records a live value and returns it. A replay ignores live, and returns the recorded value.
func (in *Input[T]) Pass(live T) T {
	l := in.log
	if l == nil {
		return live
	}
	if in.tick != l.tick.Tick {
		in.tick, in.calls = l.tick.Tick, 0
	}
	call := uint32(in.calls)
	in.calls++
	if l.player != nil {
		if data := l.player.input(in.channel.Topic, call); data != nil {
			value, err := in.channel.format.Unmarshal(data)
			in.latest, in.known = value, l.player.decoded(in.channel.Topic, err)
		}
		return in.latest
	}
	if !in.known || in.same == nil || !in.same(live, in.latest) {
		in.latest, in.known = live, true
		in.channel.add(call, live)
	}
	return live
}

// Known reports whether Pass has had a value to return. In a replay that has gone another way than
// the recording, it may not.
func (in *Input[T]) Known() bool { return in.log == nil || in.known }

// An Inbox is a scheduler.Inbox that is recorded. A replay ignores what is put in.
type Inbox[T any] struct {
	box   scheduler.Inbox[*T]
	input *Input[*T]
}

// NewInbox declares an input that another goroutine fills.
func NewInbox[T any](l *Log, topic string, format Format[T]) *Inbox[T] {
	const empty = "null"
	byPointer := Format[*T]{
		Name: format.Name, Schema: format.Schema,
		Marshal: func(value *T) ([]byte, error) {
			if value == nil {
				return []byte(empty), nil
			}
			return format.Marshal(*value)
		},
		Unmarshal: func(data []byte) (*T, error) {
			if string(data) == empty {
				return nil, nil
			}
			value, err := format.Unmarshal(data)
			return &value, err
		},
		Size: func(value *T) int {
			if value == nil || format.Size == nil {
				return 0
			}
			return format.Size(*value)
		},
	}
	return &Inbox[T]{input: NewInput(l, topic, byPointer, Equal)}
}

// Put replaces the value. Any goroutine may call it.
func (in *Inbox[T]) Put(value T) { in.box.Put(&value) }

// Get returns the latest value, if there is one yet.
func (in *Inbox[T]) Get(t *scheduler.Tick) (value T, ok bool) {
	live, _ := in.box.Get(t)
	if latest := in.input.Pass(live); latest != nil {
		return *latest, true
	}
	return value, false
}

// An issued value is an output, with the component that gave it.
type issued[T any] struct {
	Component string `json:"component"`
	Value     T      `json:"value"`
}

// NewOutput declares something that components give out, such as an actuator's commands, and
// returns the function to call with each value. A replay compares them with the recorded ones.
func NewOutput[T any](l *Log, topic string) func(T) {
	if l == nil {
		return func(T) {}
	}
	give := newOutput[T](l, topic)
	return func(value T) { give(l.scheduler.Current(), value) }
}

func newOutput[T any](l *Log, topic string) func(component string, value T) {
	format := JSON[issued[T]]()
	format.Name = outputSchema
	t := addTopic(l, topic, format, true)
	return func(component string, value T) {
		output := issued[T]{component, value}
		if l.recorder != nil {
			t.add(0, output)
			return
		}
		data, _ := json.Marshal(output) // what cannot be encoded equals nothing recorded
		if d := l.player.output(topic, component, data); d != nil && d.Component == component {
			d.Drivers = l.scheduler.Drivers()
		}
	}
}

// outputSchema is the name of every output's schema, by which a replay knows them.
const outputSchema = "tactus.Output"

// NewNote declares values that are recorded only to be looked at, and returns the function to
// call with each. A replay ignores them.
func NewNote[T any](l *Log, topic string, format Format[T]) func(T) {
	if l == nil || l.recorder == nil {
		return func(T) {}
	}
	t := addTopic(l, topic, format, false)
	return func(value T) { t.add(0, value) }
}

// NewCommand declares a command from outside, and returns the function that any goroutine may call
// to send one. Handle runs on the scheduler's thread, between steps, as with Scheduler.Post. A
// replay ignores what is sent, and has the recorded commands handled in their ticks.
func NewCommand[T any](l *Log, s *scheduler.Scheduler, topic string, handle func(T)) func(T) {
	format := JSON[T]()
	if l.Replaying() {
		l.player.commands[topic] = func(data []byte) {
			if value, err := format.Unmarshal(data); l.player.decoded(topic, err) {
				s.Post(func() { handle(value) })
			}
		}
		return func(T) {}
	}
	note := func(T) {}
	if l != nil {
		t := addTopic(l, topic, format, true)
		note = func(value T) {
			l.commands++
			t.add(0, value)
		}
	}
	return func(value T) {
		s.Post(func() {
			note(value)
			handle(value)
		})
	}
}
