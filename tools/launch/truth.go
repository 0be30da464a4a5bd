package launch

import (
	"bytes"
	"encoding/json"
	"io"
	"time"

	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/drivers/sim"
)

// truthInterval is the simulated time between two lines of the true pose.
const truthInterval = 50 * time.Millisecond

type truthLine struct {
	T   float64 `json:"t"`
	X   float64 `json:"x"`
	Y   float64 `json:"y"`
	Yaw float64 `json:"yaw"`
}

type truthWriter struct {
	out  io.Writer
	next time.Duration
	err  error
}

func (w *truthWriter) write(truth *sim.Truth) {
	if w.out == nil || w.err != nil || truth.Time < w.next {
		return
	}
	w.next = truth.Time.Truncate(truthInterval) + truthInterval
	w.err = json.NewEncoder(w.out).Encode(truthLine{truth.Time.Seconds(), truth.Base.X, truth.Base.Y, truth.Base.Yaw})
}

// ReadTrack reads the positions from a file that Options.Truth has written.
func ReadTrack(path string) (track []spatial.Vec2, err error) {
	text, err := userfile.ReadText(path)
	if err != nil {
		return nil, err
	}
	for i, line := range bytes.Split(text, []byte("\n")) {
		var pose truthLine
		if len(bytes.TrimSpace(line)) == 0 {
			continue
		} else if err := json.Unmarshal(line, &pose); err != nil {
			return nil, userfile.Errorf(path, i+1, "this is no pose (%v); give a file written by run --truth", err)
		}
		track = append(track, spatial.Vec2{X: pose.X, Y: pose.Y})
	}
	return track, nil
}
