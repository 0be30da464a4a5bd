package profile

import (
	"encoding/json"
	"io"
	"time"
)

// A traceEvent is an entry of the Chrome trace format. Times are in microseconds.
type traceEvent struct {
	Name     string            `json:"name"`
	Phase    string            `json:"ph"`
	Time     float64           `json:"ts"`
	Duration float64           `json:"dur"`
	Process  int               `json:"pid"`
	Thread   int               `json:"tid"`
	Scope    string            `json:"s,omitempty"`
	Args     map[string]string `json:"args,omitempty"`
}

// WriteTrace writes the latest steps and spans as Chrome trace JSON, which Perfetto opens. The
// steps share one track, as they share one thread, and each lane of spans has its own.
func (s *Summary) WriteTrace(out io.Writer) error {
	events := []traceEvent{}
	tracks := map[string]int{}
	add := func(track string, event traceEvent, start, end time.Duration) {
		if tracks[track] == 0 {
			tracks[track] = len(tracks) + 1
			events = append(events, traceEvent{Name: "thread_name", Phase: "M", Process: 1, Thread: tracks[track], Args: map[string]string{"name": track}})
		}
		event.Process, event.Thread, event.Time, event.Duration = 1, tracks[track], float64(start)/1e3, float64(end-start)/1e3
		events = append(events, event)
	}
	for _, step := range s.Steps {
		add("steps", traceEvent{Name: s.All[step.Component].Name, Phase: "X"}, step.Start, step.End)
	}
	for _, span := range s.Spans {
		event := traceEvent{Name: span.Name, Phase: "X", Args: map[string]string{"why": span.Detail}}
		if span.Instant {
			event = traceEvent{Name: span.Name, Phase: "i", Scope: "t"}
		}
		add(span.Lane, event, span.Start, span.End)
	}
	return json.NewEncoder(out).Encode(map[string]any{"traceEvents": events, "displayTimeUnit": "ms"})
}
