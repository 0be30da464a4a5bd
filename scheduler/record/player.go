package record

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/tactus-robotics/tactus/scheduler"
	"github.com/tactus-robotics/tactus/scheduler/record/mcap"
)

// mostPerTick bounds the bytes held for one tick, since the writer never splits one over chunks.
const mostPerTick = mcap.MaxChunk

// A Comparison is how a replay went.
type Comparison struct {
	Ticks int `json:"ticks"` // that were replayed
	// Identical means that every tick in the log was replayed, and gave the recorded outputs.
	Identical  bool        `json:"identical"`
	Difference *Difference `json:"difference,omitempty"`
	// Problem says why the replay could not go on: damage, a gap, or a value that cannot be read.
	Problem string `json:"problem,omitempty"`
	// Complete is false if the log ends before its run did, as after a kill.
	Complete bool `json:"complete"`
	// Unrecorded counts the functions that were posted to the recorded run, and cannot be replayed.
	Unrecorded int `json:"unrecorded_posts,omitempty"`
}

// A player holds the tick that is being replayed.
type player struct {
	reader   *mcap.Reader
	commands map[string]func(data []byte)
	result   Comparison

	end      tickEnd
	at       time.Duration
	messages []mcap.Message // other than outputs and jobs
	outputs  []mcap.Message // that have yet to be given
	jobs     map[scheduler.JobID]scheduler.JobRecord
	inputs   map[string]*inputState
	stopped  error // why there is no tick
	gap      string
	ending   *ending
}

type inputState struct {
	unseen []byte         // the latest value, until it is passed
	queue  []mcap.Message // this tick's, by the call that saw them first
}

// Replay opens a log, and decodes its set-up into setup.
func Replay(file io.ReaderAt, size int64, setup any) (*Log, error) {
	reader, err := mcap.NewReader(file, size)
	if err != nil {
		return nil, err
	}
	first, err := reader.Next()
	var h header
	switch {
	case errors.Is(err, mcap.ErrUnfinished):
		return nil, errors.New("the log ends before its first tick")
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	case err != nil || first.Channel.Topic != setupTopic || json.Unmarshal(first.Data, &h) != nil:
		return nil, errors.New("this MCAP file does not start as a log of Tactus does")
	case h.Version < 1 || h.Version > Version:
		return nil, fmt.Errorf("this Tactus reads logs up to version %d, not %d; upgrade it", Version, h.Version)
	}
	if err := json.Unmarshal(h.Setup, setup); err != nil {
		return nil, fmt.Errorf("cannot read the log's set-up: %w", err)
	}
	p := &player{reader: reader, commands: map[string]func([]byte){}, jobs: map[scheduler.JobID]scheduler.JobRecord{}, inputs: map[string]*inputState{}}
	p.load() // now, in case inputs are passed while the components are built
	return newLog(nil, p), nil
}

// Play runs the attached scheduler through the recorded ticks, and shuts it down. Clock must be
// the scheduler's. Each is called after every tick, if it is set. With verify, the replay ends at
// the first difference; without, the components go on taking the recorded inputs.
func (l *Log) Play(ctx context.Context, clock *scheduler.VirtualClock, verify bool, each func()) Comparison {
	p, s := l.player, l.scheduler
	for p.stopped == nil && p.result.Problem == "" && !p.result.Complete && (!verify || p.result.Difference == nil) {
		if ctx.Err() != nil {
			p.result.Problem = "interrupted"
			break
		}
		clock.Advance(p.at - clock.Now())
		for _, m := range p.messages {
			if command := p.commands[m.Channel.Topic]; command != nil {
				command(m.Data)
			}
		}
		if p.end.Shutdown {
			s.Shutdown()
		} else if s.Tick(); each != nil {
			each()
		}
		if len(p.outputs) > 0 {
			p.differ("", "nothing")
		}
		p.result.Ticks, p.result.Complete, p.result.Unrecorded = p.result.Ticks+1, p.end.Shutdown, p.result.Unrecorded+p.end.Unrecorded
		p.load()
	}
	result := p.result
	s.Shutdown() // of a log that ends early; these outputs are not compared

	switch {
	case result.Problem != "":
	case p.stopped == nil && result.Complete:
		result.Problem = "the log goes on after its shutdown"
	case p.stopped != nil && !errors.Is(p.stopped, io.EOF) && !errors.Is(p.stopped, mcap.ErrUnfinished):
		result.Problem = p.stopped.Error()
	case p.ending != nil && p.ending.Damage != "":
		result.Problem = "the rest was lost before the log was repaired: " + p.ending.Damage
	case errors.Is(p.stopped, io.EOF) && !result.Complete && p.ending == nil && result.Difference == nil:
		result.Problem = fmt.Sprintf("the ticks from %d on are missing from the log: %s", result.Ticks, cmp.Or(p.gap, "it does not say why"))
	case result.Ticks == 0:
		result.Problem = "the log holds no whole tick"
	}
	result.Identical = result.Problem == "" && result.Difference == nil
	return result
}

// load reads the next tick, or sets stopped.
func (p *player) load() {
	for _, in := range p.inputs {
		if len(in.queue) > 0 { // a replay that has gone another way did not ask
			in.unseen, in.queue = in.queue[len(in.queue)-1].Data, nil
		}
	}
	clear(p.jobs)
	p.messages, p.outputs = p.messages[:0], nil
	for size := 0; p.stopped == nil; {
		var m mcap.Message
		if m, p.stopped = p.reader.Next(); p.stopped != nil {
			return
		}
		if size += len(m.Data) + entrySize; size > mostPerTick {
			p.stopped = errors.New("a tick of the log never ends")
		} else if p.take(m) {
			return
		}
	}
}

// take files a message, and reports whether it ends the tick.
func (p *player) take(m mcap.Message) (last bool) {
	switch topic := m.Channel.Topic; {
	case topic == tickTopic:
		p.end = tickEnd{}
		if json.Unmarshal(m.Data, &p.end) != nil || m.Time < p.at || m.Time > 100*365*24*time.Hour {
			p.stopped = fmt.Errorf("tick %d of the log is malformed", p.result.Ticks)
		} else if p.end.Tick != p.result.Ticks {
			p.stopped = fmt.Errorf("ticks %d to %d are missing from the log: %s", p.result.Ticks, p.end.Tick-1, cmp.Or(p.gap, "it does not say why"))
		}
		p.at = m.Time
		return true
	case topic == endTopic:
		p.ending = new(ending)
		p.decoded(topic, json.Unmarshal(m.Data, p.ending))
	case topic == gapTopic:
		var gap Gap
		if json.Unmarshal(m.Data, &gap) == nil {
			p.gap = gap.Reason
		}
	case topic == jobTopic:
		var job scheduler.JobRecord
		if p.decoded(topic, json.Unmarshal(m.Data, &job)) {
			p.jobs[job.JobID] = job
		}
	case m.Channel.SchemaName == outputSchema:
		p.outputs = append(p.outputs, m)
	default:
		if p.inputs[topic] == nil {
			p.inputs[topic] = new(inputState)
		}
		p.inputs[topic].queue, p.messages = append(p.inputs[topic].queue, m), append(p.messages, m)
	}
	return false
}

// input returns the value that a call in this tick saw, or nil if it is the same as before.
func (p *player) input(topic string, call uint32) (data []byte) {
	if in := p.inputs[topic]; in != nil {
		data, in.unseen = in.unseen, nil
		for ; len(in.queue) > 0 && in.queue[0].Sequence <= call; in.queue = in.queue[1:] {
			data = in.queue[0].Data
		}
	}
	return data
}

// decoded reports whether err is nil, and otherwise ends the replay.
func (p *player) decoded(topic string, err error) bool {
	if err != nil && p.result.Problem == "" {
		p.result.Problem = fmt.Sprintf("a value of %s in tick %d cannot be read: %v", topic, p.result.Ticks, err)
	}
	return err == nil
}
