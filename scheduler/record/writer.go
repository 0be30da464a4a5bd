package record

import (
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/scheduler/record/mcap"
)

const (
	// fetchInterval and chunkInterval together keep what a kill can lose well under a second.
	fetchInterval = 50 * time.Millisecond
	chunkInterval = 400 * time.Millisecond
	chunkSize     = 4 << 20
	// syncInterval bounds what a loss of power can lose.
	syncInterval = time.Second
)

// A writer is the goroutine that encodes and writes. Its chunks end where ticks do.
type writer struct {
	*recorder
	out                     io.Writer
	file                    *mcap.Writer
	setup, ticks, gaps, end *topic
	header                  *header // until it is safely written

	chunk    Gap // what would be missing if the open chunk were lost
	opened   time.Time
	lastTick int // the last that was encoded
	lastAt   time.Duration
	lost     bool
	shutDown bool
	synced   time.Time
}

func (w *writer) run() error {
	timer := time.NewTicker(fetchInterval)
	defer timer.Stop()
	w.begin()
	if w.file.Flush() == nil { // at once, so that no earlier run's log stays in the file
		w.header = nil
	}
	var fetched batch
	for open := true; open; {
		select {
		case <-timer.C:
		case _, open = <-w.closing:
		}
		w.mutex.Lock()
		fetched, w.waiting = w.waiting, batch{fetched.entries[:0], fetched.ticks[:0]}
		w.mutex.Unlock()
		rest := fetched.entries
		for _, tick := range fetched.ticks {
			w.encode(rest[:tick.entries], tick)
			clear(rest[:tick.entries])
			rest = rest[tick.entries:]
			w.flushIfDue()
		}
		w.flushIfDue()
	}
	w.flush()
	if w.begin(); len(w.latestGap()) > 0 {
		w.explainGaps(w.lastAt)
	} else if !w.shutDown {
		_ = w.put(w.end, 0, w.lastAt, &ending{}) // without it the log only seems worse
	}
	err := w.file.Close()
	w.sync()
	return err
}

// begin starts a chunk with the set-up, unless that has been written.
func (w *writer) begin() {
	if w.header != nil && w.put(w.setup, 0, 0, w.header) != nil {
		w.noteGap(Gap{Reason: "the set-up is too large"})
	}
}

// encode puts one tick into the open chunk.
func (w *writer) encode(entries []entry, last committed) {
	tick, seconds := last.Tick, last.at.Seconds()
	if w.file.Pending() == 0 {
		w.chunk, w.opened = Gap{FirstTick: tick, From: seconds}, time.Now()
		w.begin()
	}
	w.chunk.LastTick, w.chunk.To = tick, seconds
	if w.lost || tick != w.lastTick+1 {
		w.explainGaps(last.at)
	}
	whole := true
	for _, e := range entries {
		if err := w.put(e.topic, e.sequence, last.at, e.value); err != nil && e.topic.needed {
			w.noteGap(Gap{tick, tick, seconds, seconds, fmt.Sprintf("a value of %s cannot be written: %v", e.topic.Topic, err)})
			whole = false
		} else if e.topic.mirror != nil {
			_ = w.put(e.topic.mirror, 0, last.at, e.value) // only to be looked at
		}
	}
	w.lost = !whole || w.put(w.ticks, uint32(tick), last.at, &last.tickEnd) != nil
	w.lastTick, w.lastAt, w.shutDown = tick, last.at, last.Shutdown
	w.backlog.Add(-int64(last.size))
	w.written.Add(1)
}

func (w *writer) latestGap() []Gap {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return slices.Clone(w.recorder.gaps[max(0, len(w.recorder.gaps)-1):])
}

// explainGaps writes the latest gap into the log, for whoever finds ticks missing there.
func (w *writer) explainGaps(at time.Duration) {
	for _, gap := range w.latestGap() {
		_ = w.put(w.gaps, 0, at, &gap) // the ticks' numbers show the gap in any case
	}
}

func (w *writer) put(t *topic, sequence uint32, at time.Duration, value any) (err error) {
	defer func() {
		if p := recover(); p != nil { // in a user's format
			err = fmt.Errorf("panic: %v", p)
		}
	}()
	data, err := t.marshal(value)
	if err != nil {
		return err
	}
	return w.file.Add(mcap.Message{Channel: &t.Channel, Sequence: sequence, Time: at, Data: data})
}

func (w *writer) flushIfDue() {
	if size := w.file.Pending(); size > chunkSize || size > 0 && time.Since(w.opened) > chunkInterval {
		w.flush()
	}
}

func (w *writer) flush() {
	if w.file.Pending() == 0 {
		return
	}
	if err := w.file.Flush(); err != nil {
		w.chunk.Reason, w.lost = err.Error(), true
		w.noteGap(w.chunk)
	} else if w.header = nil; time.Since(w.synced) > syncInterval {
		w.sync()
	}
}

func (w *writer) sync() {
	if file, ok := w.out.(interface{ Sync() error }); ok {
		_ = file.Sync() // a pipe cannot be synced, and a full disk shows in the writes
	}
	w.synced = time.Now()
}
