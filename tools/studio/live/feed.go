package live

import (
	"encoding/json"
	"slices"
	"sort"
	"sync"
	"time"
)

// What a feed keeps. When the frames outgrow their share, every second one goes.
const (
	mostEvents     = 20_000
	mostFrameBytes = 64 << 20
)

// A setup is what does not change during a run.
type setup struct {
	Title    string    `json:"title"`
	Recorded bool      `json:"recorded"`
	Virtual  bool      `json:"virtual"`
	Machines []drawing `json:"machines"`
	Floor    *floor    `json:"floor,omitempty"`
}

// A feed holds a run's past and present for any number of pages.
type feed struct {
	camera cameraCache // the encoder's

	mutex   sync.Mutex
	news    chan struct{} // closed and replaced at each change
	version int
	closed  bool
	readers int
	setup   *setup
	events  []event
	dropped int // events before those
	latest  still
	past    []still
	bytes   int
	spacing float64 // least seconds between the frames that are kept
}

// A still is an encoded frame.
type still struct {
	time   float64
	frame  json.RawMessage
	camera *picture
}

func newFeed() *feed { return &feed{news: make(chan struct{})} }

// change runs f under the lock, and wakes the readers.
func (f *feed) change(change func()) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	change()
	close(f.news)
	f.news, f.version = make(chan struct{}), f.version+1
}

func (f *feed) begin(s setup) { f.change(func() { f.setup = &s }) }

// begun returns the setup, or nil before there is one.
func (f *feed) begun() *setup {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return f.setup
}

func (f *feed) add(next *frame) {
	data, _ := json.Marshal(next) // its numbers are all finite
	s := still{next.Time, data, f.camera.encode(next.camera)}
	f.change(func() {
		f.latest, f.events = s, append(f.events, next.events...)
		if extra := len(f.events) - mostEvents; extra > 0 {
			f.events, f.dropped = f.events[extra:], f.dropped+extra
		}
		f.keep(s, len(next.events) > 0)
	})
}

func (f *feed) keep(s still, eventful bool) {
	var before still
	if n := len(f.past); n > 0 {
		if before = f.past[n-1]; s.time-before.time <= f.spacing && !eventful {
			return
		}
	}
	f.past, f.bytes = append(f.past, s), f.bytes+s.bytesAfter(before)
	if f.bytes <= mostFrameBytes {
		return
	}
	kept := make([]still, 0, len(f.past))
	f.bytes, before = 0, still{}
	for pair := range slices.Chunk(f.past, 2) {
		kept, f.bytes, before = append(kept, pair[0]), f.bytes+pair[0].bytesAfter(before), pair[0]
	}
	f.past, f.spacing = kept, (s.time-kept[0].time)/float64(len(kept))
}

func (s still) bytesAfter(before still) int {
	if s.camera == nil || s.camera == before.camera {
		return len(s.frame)
	}
	return len(s.frame) + len(s.camera.JPEG)
}

// An update is what a page has not been sent yet.
type update struct {
	Setup      *setup          `json:"setup,omitempty"`
	FirstEvent int             `json:"firstEvent"` // the number of the first of Events
	Events     []event         `json:"events,omitempty"`
	Frame      json.RawMessage `json:"frame,omitempty"`
	Camera     *picture        `json:"camera,omitempty"`
}

// A cursor is how far a page has been sent.
type cursor struct {
	version, events int
	setup           bool
	camera          *picture
}

// next returns what is new to a cursor. If nothing is, it returns a channel to wait on, or neither
// once the feed is closed.
func (f *feed) next(c *cursor) (*update, <-chan struct{}) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if c.version == f.version || f.setup == nil {
		if f.closed {
			return nil, nil
		}
		return nil, f.news
	}
	u := &update{FirstEvent: max(c.events, f.dropped), Frame: f.latest.frame}
	u.Events = f.events[u.FirstEvent-f.dropped:] // these are only ever appended to
	if !c.setup {
		u.Setup = f.setup
	}
	if c.camera != f.latest.camera {
		u.Camera = f.latest.camera
	}
	*c = cursor{f.version, f.dropped + len(f.events), true, f.latest.camera}
	return u, nil
}

// at returns the last frame that is not after a time.
func (f *feed) at(seconds float64) update {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	s := f.latest
	if seconds < s.time {
		s = f.past[max(0, sort.Search(len(f.past), func(i int) bool { return f.past[i].time > seconds })-1)]
	}
	return update{Frame: s.frame, Camera: s.camera}
}

// join counts a reader until the function that it returns is called.
func (f *feed) join() (leave func()) {
	count := func(n int) {
		f.mutex.Lock()
		defer f.mutex.Unlock()
		f.readers += n
	}
	count(1)
	return func() { count(-1) }
}

// close ends the feed, and waits for a while that its readers finish.
func (f *feed) close(patience time.Duration) {
	f.change(func() { f.closed = true })
	reading := func() bool {
		f.mutex.Lock()
		defer f.mutex.Unlock()
		return f.readers > 0
	}
	for end := time.Now().Add(patience); reading() && time.Now().Before(end); {
		time.Sleep(10 * time.Millisecond)
	}
}
