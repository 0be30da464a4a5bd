package record

import (
	"bytes"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/tactus-robotics/tactus/scheduler/record/mcap"
)

// A Difference is the first output in which a replay departs from its recording.
type Difference struct {
	Tick      int      `json:"tick"`
	Time      float64  `json:"time"` // seconds
	Component string   `json:"component"`
	Drivers   []string `json:"drivers,omitempty"` // in control of it, nearest first
	Recorded  string   `json:"recorded"`          // a topic and a value, or "nothing"
	Replayed  string   `json:"replayed"`
}

func (d Difference) String() string {
	who := d.Component
	if len(d.Drivers) > 0 {
		who += ", driven by " + strings.Join(d.Drivers, " under ")
	}
	return fmt.Sprintf("tick %d (%.3f s) differs in %s\n  recorded: %s\n  replayed: %s", d.Tick, d.Time, who, d.Recorded, d.Replayed)
}

// output compares an output with the next recorded one, and returns the difference if it is the first.
func (p *player) output(topic, component string, data []byte) *Difference {
	if len(p.outputs) == 0 || p.outputs[0].Channel.Topic != topic || !sameJSON(p.outputs[0].Data, data) {
		_, value := describe(topic, data)
		return p.differ(component, value)
	}
	p.outputs = p.outputs[1:]
	return nil
}

// sameJSON allows for a character that is escaped in only one of the two.
func sameJSON(a, b []byte) bool {
	decode := func(data []byte) (value any) {
		decoder := json.NewDecoder(bytes.NewReader(data))
		decoder.UseNumber()
		_ = decoder.Decode(&value) // what is not JSON gives nil
		return value
	}
	return bytes.Equal(a, b) || decode(a) != nil && reflect.DeepEqual(decode(a), decode(b))
}

// differ notes a difference, if it is the first. If the replayed output is recorded later in the
// tick, it is the component of the one skipped that has departed.
func (p *player) differ(component, replayed string) *Difference {
	if p.result.Difference != nil {
		return nil
	}
	d := &Difference{Tick: p.result.Ticks, Time: p.at.Seconds(), Component: component, Recorded: "nothing", Replayed: replayed}
	if len(p.outputs) > 0 {
		var expected string
		expected, d.Recorded = describe(p.outputs[0].Channel.Topic, p.outputs[0].Data)
		if component == "" || slices.ContainsFunc(p.outputs[1:], func(m mcap.Message) bool {
			_, value := describe(m.Channel.Topic, m.Data)
			return value == replayed
		}) {
			d.Component = expected
		}
	}
	p.result.Difference = d
	return d
}

func describe(topic string, data []byte) (component, text string) {
	var output issued[json.RawMessage]
	_ = json.Unmarshal(data, &output) // what cannot be read is shown as empty
	return output.Component, fmt.Sprintf("%s %s", topic, output.Value)
}
