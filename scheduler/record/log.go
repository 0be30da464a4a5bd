// Package record writes everything that enters a scheduler into an MCAP file, and replays it.
//
// A run is a function of its ticks' times, its inputs, its outside commands, and the ticks at which
// its jobs' results arrive. A [Log] is the scheduler's Journal and holds all four. It also holds
// the run's outputs, with which a replay compares its own.
//
// The same code serves all three cases: with a nil *Log, inputs pass through and nothing is kept.
// Values are encoded later, on another goroutine, so they must not change once handed over.
package record

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/tactus-robotics/tactus/scheduler"
	"github.com/tactus-robotics/tactus/scheduler/record/mcap"
)

// Version is the newest version of the log's format.
const Version = 1

// The topics that every log has.
const (
	setupTopic = "/tactus/setup"
	tickTopic  = "/tactus/ticks"
	jobTopic   = "/tactus/jobs"
	faultTopic = "/tactus/faults"
	endTopic   = "/tactus/end"
	gapTopic   = "/tactus/gaps"
)

// A header is a log's first message.
type header struct {
	Version int             `json:"version"`
	Setup   json.RawMessage `json:"setup"`
}

// A tickEnd follows the messages of each tick. Its time is the tick's reading of the clock.
type tickEnd struct {
	Tick     int  `json:"tick"`
	Shutdown bool `json:"shutdown,omitempty"`
	// Unrecorded counts the posted functions that were not recorded commands.
	Unrecorded int `json:"unrecorded,omitempty"`
}

// An ending closes a finished file whose run has no shutdown in it. Without one, ticks are missing.
type ending struct {
	Damage string `json:"damage,omitempty"` // of the file that this one was repaired from
}

// A Log is being recorded or being replayed. Give it to the scheduler as Config.Journal, and then
// call Attach. It belongs to the scheduler's thread.
type Log struct {
	scheduler *scheduler.Scheduler
	recorder  *recorder // one of these two is set
	player    *player
	topics    map[string]bool
	jobs      *channel[scheduler.JobRecord]
	fault     func(component, text string)
	err       error

	now      time.Duration
	tick     tickEnd
	commands int // recorded ones that have run in this tick
}

// A topic is a channel of the log, and the way to encode its values.
type topic struct {
	mcap.Channel
	marshal func(any) ([]byte, error)
	needed  bool   // for a replay; without a value of such a topic the log has a gap
	mirror  *topic // shows the same values in another format
}

func newLog(r *recorder, p *player) *Log {
	l := &Log{recorder: r, player: p, topics: map[string]bool{}}
	l.jobs, l.fault = addTopic(l, jobTopic, jobFormat(), true), newOutput[string](l, faultTopic)
	return l
}

// Err reports a mistake in declaring topics. Ask once the components are built. It is nil for nil.
func (l *Log) Err() error {
	if l == nil {
		return nil
	}
	return l.err
}

// Attach tells the log its scheduler.
func (l *Log) Attach(s *scheduler.Scheduler) { l.scheduler = s }

// Replaying reports whether inputs come from the log. It is false for nil.
func (l *Log) Replaying() bool { return l != nil && l.player != nil }

// A channel is a topic whose values have a type.
type channel[T any] struct {
	*topic
	recorder *recorder
	format   Format[T]
	slab     []T // room for the next values
}

// addTopic declares a topic.
func addTopic[T any](l *Log, name string, format Format[T], needed bool) *channel[T] {
	if l.topics[name] {
		l.err = fmt.Errorf("the log's topic %s is declared twice; give each input, output and note its own", name)
	}
	l.topics[name] = true
	return &channel[T]{recorder: l.recorder, format: format, topic: &topic{
		Channel: mcap.Channel{Topic: name, SchemaName: format.Name, Schema: format.Schema}, needed: needed,
		marshal: func(value any) ([]byte, error) { return format.Marshal(*value.(*T)) },
	}}
}

// add hands a value to the recorder. Small ones share an allocation, which would otherwise be most
// of what recording costs the scheduler's thread.
func (c *channel[T]) add(sequence uint32, value T) {
	size, together := 0, 64
	if c.format.Size != nil {
		size, together = c.format.Size(value), 1
	}
	if len(c.slab) == 0 {
		c.slab = make([]T, together)
	}
	c.slab[0] = value
	c.recorder.add(c.topic, sequence, &c.slab[0], size)
	c.slab = c.slab[1:]
}

// BeginTick is part of scheduler.Journal.
func (l *Log) BeginTick(now time.Duration, shutdown bool) {
	l.now, l.tick.Shutdown, l.commands = now, shutdown, 0
}

// EndTick is part of scheduler.Journal.
func (l *Log) EndTick(posted int) {
	if l.recorder != nil {
		l.tick.Unrecorded = posted - l.commands
		l.recorder.commit(l.now, l.tick)
	}
	l.tick.Tick++
}

// Faulted is part of scheduler.Journal. A fault is an output, without its text, which may hold addresses.
func (l *Log) Faulted(component string) { l.fault(component, "failed") }

// JobArrived is part of scheduler.Journal.
func (l *Log) JobArrived(job scheduler.JobRecord) {
	if l.recorder != nil {
		l.jobs.add(0, job)
	}
}

// JobDue is part of scheduler.Journal.
func (l *Log) JobDue(id scheduler.JobID, result any) (panicked string, due bool) {
	job, due := l.player.jobs[id]
	if due && result != nil && job.Panicked == "" {
		l.player.decoded(jobTopic, json.Unmarshal(job.Result, result))
	}
	return job.Panicked, due
}

func jobFormat() Format[scheduler.JobRecord] {
	format := JSON[scheduler.JobRecord]()
	format.Size = func(job scheduler.JobRecord) int { return len(job.Result) }
	format.Marshal = func(job scheduler.JobRecord) ([]byte, error) {
		if job.Lost != nil {
			return nil, fmt.Errorf("what %s has fetched does not survive as JSON: %w", job.Owner, job.Lost)
		}
		return json.Marshal(job)
	}
	return format
}
