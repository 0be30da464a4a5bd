package record

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tactus-robotics/tactus/scheduler/record/mcap"
)

// entrySize is roughly the memory, in bytes, of a small value that waits to be written.
const entrySize = 128

// Options tune a recording. The zero value suits a robot.
type Options struct {
	// Backlog is the memory, in bytes, that may wait for the disk before ticks are dropped: 64 MB.
	Backlog int
	// Patience is how long a tick may wait for room instead. Keep it 0 on the wall clock. Under a
	// virtual one waiting costs nothing, and keeps a run that outpaces the disk whole.
	Patience time.Duration
	// Log is told of each gap as it begins. The default is slog's.
	Log *slog.Logger
}

// A Gap is a stretch of a run that is missing from its log. A replay cannot go past it.
type Gap struct {
	FirstTick int     `json:"first_tick"`
	LastTick  int     `json:"last_tick"`
	From      float64 `json:"from"` // seconds
	To        float64 `json:"to"`
	Reason    string  `json:"reason"`
}

func (g Gap) String() string {
	return fmt.Sprintf("ticks %d to %d (%.2f to %.2f s) are missing from the log: %s", g.FirstTick, g.LastTick, g.From, g.To, g.Reason)
}

// An entry is a value that waits to be encoded.
type entry struct {
	topic    *topic
	value    any // a pointer
	sequence uint32
}

// A batch is some whole ticks.
type batch struct {
	entries []entry
	ticks   []committed
}

// A committed tick owns the batch's next entries.
type committed struct {
	tickEnd
	at            time.Duration
	entries, size int
}

// A recorder is the scheduler's side of a recording. It hands whole ticks to the writer's
// goroutine, which fetches them on a timer: waking it for each would cost more than all the rest.
type recorder struct {
	options  Options
	tick     []entry
	size     int
	dropping bool

	mutex   sync.Mutex // held only to append or swap
	waiting batch
	gaps    []Gap
	backlog atomic.Int64 // bytes handed over and not yet encoded

	closing chan struct{}
	done    chan error
	written atomic.Int64 // ticks, to tell a slow disk from a dead one
}

// Record starts a recording. Setup is kept as JSON, for the program that replays it.
func Record(out io.Writer, setup any, options Options) (*Log, error) {
	encoded, err := json.Marshal(setup)
	if err != nil {
		return nil, fmt.Errorf("cannot record the set-up: %w", err)
	}
	options.Backlog, options.Log = cmp.Or(options.Backlog, 64<<20), cmp.Or(options.Log, slog.Default())
	r := &recorder{options: options, closing: make(chan struct{}), done: make(chan error, 1)}
	l := newLog(r, nil)
	w := &writer{
		recorder: r, out: out, file: mcap.NewWriter(out), header: &header{Version, encoded}, lastTick: -1, synced: time.Now(),
		setup: addTopic(l, setupTopic, JSON[header](), true).topic, ticks: addTopic(l, tickTopic, JSON[tickEnd](), true).topic,
		gaps: addTopic(l, gapTopic, JSON[Gap](), false).topic, end: addTopic(l, endTopic, JSON[ending](), false).topic,
	}
	go func() { r.done <- w.run() }()
	return l, nil
}

func (r *recorder) add(t *topic, sequence uint32, value any, size int) {
	r.tick, r.size = append(r.tick, entry{topic: t, value: value, sequence: sequence}), r.size+size+entrySize
}

// commit hands a tick over, or drops it if too much is waiting. The shutdown is never dropped.
func (r *recorder) commit(now time.Duration, end tickEnd) {
	if r.dropping = !r.hasRoom() && !end.Shutdown; r.dropping {
		r.noteGap(Gap{end.Tick, end.Tick, now.Seconds(), now.Seconds(), "the disk is too slow"})
	} else {
		size := r.size + entrySize
		r.backlog.Add(int64(size))
		r.mutex.Lock()
		r.waiting.entries = append(r.waiting.entries, r.tick...)
		r.waiting.ticks = append(r.waiting.ticks, committed{end, now, len(r.tick), size})
		r.mutex.Unlock()
	}
	clear(r.tick)
	r.tick, r.size = r.tick[:0], 0
}

func (r *recorder) hasRoom() bool {
	limit := int64(r.options.Backlog)
	if r.dropping { // one long gap is of more use than many short ones
		return r.backlog.Load() < limit/2
	}
	const nap = time.Millisecond
	for waited := time.Duration(0); r.backlog.Load() >= limit; waited += nap {
		if waited >= r.options.Patience {
			return false
		}
		time.Sleep(nap)
	}
	return true
}

// noteGap adds a gap, or extends the last one. Either goroutine may call it.
func (r *recorder) noteGap(gap Gap) {
	const mostGaps = 100 // beyond that the last one grows
	r.mutex.Lock()
	i := slices.IndexFunc(r.gaps, func(g Gap) bool { return g.LastTick+1 == gap.FirstTick && g.Reason == gap.Reason })
	if i < 0 && len(r.gaps) == mostGaps {
		i = mostGaps - 1
	}
	if i < 0 {
		r.gaps = append(r.gaps, gap)
	} else {
		r.gaps[i].LastTick, r.gaps[i].To = gap.LastTick, gap.To
	}
	r.mutex.Unlock()
	if i < 0 {
		r.options.Log.Warn("the log has a gap; the run goes on", "tick", gap.FirstTick, "reason", gap.Reason)
	}
}

// Close finishes a recording, after the scheduler has shut down, and returns its gaps. It gives up
// on a disk that takes nothing for five seconds. It does not close the file.
func (l *Log) Close() (gaps []Gap, err error) {
	if l == nil || l.recorder == nil {
		return nil, nil
	}
	r := l.recorder
	close(r.closing)
	for waiting := true; waiting; {
		before := r.written.Load()
		select {
		case err = <-r.done:
			waiting = false
		case <-time.After(5 * time.Second):
			if waiting = r.written.Load() != before; !waiting {
				err = errors.New("the disk has stopped taking data")
			}
		}
	}
	if err != nil {
		err = fmt.Errorf("the log could not be finished: %w", err)
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return slices.Clone(r.gaps), err
}
