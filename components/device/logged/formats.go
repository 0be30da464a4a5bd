package logged

import (
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/scheduler/record"
)

// The formats follow Foxglove's schemas where there is one. Where that would round a value, as a
// quaternion does a yaw, a further field holds it exactly.

type float = record.Float

func convert[To, From ~float64](values []From) []To {
	converted := make([]To, len(values))
	for i, value := range values {
		converted[i] = To(value)
	}
	return converted
}

type timestamp struct {
	Sec  int64 `json:"sec"`
	Nsec int64 `json:"nsec"`
}

func toTimestamp(d time.Duration) timestamp {
	return timestamp{int64(d / time.Second), int64(d % time.Second)}
}

func (t timestamp) duration() time.Duration {
	return time.Duration(t.Sec)*time.Second + time.Duration(t.Nsec)
}

// framed starts most of Foxglove's messages.
type framed struct {
	Timestamp timestamp `json:"timestamp"`
	Frame     string    `json:"frame_id"`
}

type vector struct {
	X float `json:"x"`
	Y float `json:"y"`
	Z float `json:"z"`
}

type quaternion struct {
	vector
	W float `json:"w"`
}

type pose struct {
	Position    vector     `json:"position"`
	Orientation quaternion `json:"orientation"`
}

func toPose(p spatial.Pose) pose {
	at, q := p.Position, p.Rotation.Quaternion()
	return pose{vector{float(at.X), float(at.Y), float(at.Z)}, quaternion{vector{float(q[0]), float(q[1]), float(q[2])}, float(q[3])}}
}

// A link places one frame in another, so that a viewer can put the samples together.
type link struct {
	parent, child string
	stamp         time.Duration
	pose          spatial.Pose
}

func transformFormat[T any](toLink func(T) link) record.Format[T] {
	type wire struct {
		Timestamp   timestamp  `json:"timestamp"`
		Parent      string     `json:"parent_frame_id"`
		Child       string     `json:"child_frame_id"`
		Translation vector     `json:"translation"`
		Rotation    quaternion `json:"rotation"`
	}
	return record.Via("foxglove.FrameTransform", func(value T) wire {
		l := toLink(value)
		p := toPose(l.pose)
		return wire{toTimestamp(l.stamp), l.parent, l.child, p.Position, p.Orientation}
	}, nil)
}

type velocity struct {
	Forward  float `json:"forward"`
	Sideways float `json:"sideways"`
	Turn     float `json:"turn"`
}

func toVelocity(v device.Velocity) velocity {
	return velocity{float(v.Forward), float(v.Sideways), float(v.Turn)}
}

func odometryFormat() record.Format[device.Odometry] {
	type wire struct {
		framed
		Pose     pose     `json:"pose"`
		Yaw      float    `json:"yaw"`
		Velocity velocity `json:"velocity"`
		Steer    float    `json:"steer"`
	}
	return record.Via("foxglove.PoseInFrame", func(o device.Odometry) wire {
		return wire{framed{toTimestamp(o.Stamp), "odom"}, toPose(o.Pose.At(0)), float(o.Pose.Yaw), toVelocity(o.Velocity), float(o.Steer)}
	}, func(w wire) (device.Odometry, error) {
		return device.Odometry{
			Stamp: w.Timestamp.duration(), Pose: spatial.Pose2{X: float64(w.Pose.Position.X), Y: float64(w.Pose.Position.Y), Yaw: float64(w.Yaw)},
			Velocity: device.Velocity{Forward: float64(w.Velocity.Forward), Sideways: float64(w.Velocity.Sideways), Turn: float64(w.Velocity.Turn)},
			Steer:    float64(w.Steer),
		}, nil
	})
}

func scanFormat(lidarInBase spatial.Pose) record.Format[device.Scan] {
	// JSON has no NaN or infinity, so such a range is written as 0 and listed apart.
	type special struct {
		Beam  uint   `json:"beam"`
		Range string `json:"range"`
	}
	type wire struct {
		framed
		Pose        pose      `json:"pose"`
		StartAngle  float     `json:"start_angle"`
		EndAngle    float     `json:"end_angle"`
		Ranges      []float32 `json:"ranges"`
		Intensities []float32 `json:"intensities"`
		AngleStep   float     `json:"angle_step"`
		MinRange    float     `json:"min_range"`
		MaxRange    float     `json:"max_range"`
		NotFinite   []special `json:"not_finite,omitempty"`
	}
	format := record.Via("foxglove.LaserScan", func(s device.Scan) wire {
		w := wire{
			framed: framed{toTimestamp(s.Stamp), "base"}, Pose: toPose(lidarInBase), Ranges: make([]float32, len(s.Ranges)), Intensities: []float32{},
			StartAngle: float(s.FirstAngle), EndAngle: float(s.FirstAngle + float64(len(s.Ranges)-1)*s.AngleStep),
			AngleStep: float(s.AngleStep), MinRange: float(s.MinRange), MaxRange: float(s.MaxRange),
		}
		for i, r := range s.Ranges {
			if math.IsNaN(float64(r)) || math.IsInf(float64(r), 0) {
				w.NotFinite = append(w.NotFinite, special{uint(i), fmt.Sprint(r)})
			} else {
				w.Ranges[i] = r
			}
		}
		return w
	}, func(w wire) (device.Scan, error) {
		for _, s := range w.NotFinite {
			r, err := strconv.ParseFloat(s.Range, 32)
			if err != nil || s.Beam >= uint(len(w.Ranges)) {
				return device.Scan{}, fmt.Errorf("beam %d is outside its scan, or its range is no number", s.Beam)
			}
			w.Ranges[s.Beam] = float32(r)
		}
		return device.Scan{
			Stamp: w.Timestamp.duration(), FirstAngle: float64(w.StartAngle), AngleStep: float64(w.AngleStep),
			MinRange: float64(w.MinRange), MaxRange: float64(w.MaxRange), Ranges: w.Ranges,
		}, nil
	})
	format.Size = func(s device.Scan) int { return 4 * len(s.Ranges) }
	return format
}

func calibrationFormat() record.Format[device.Frame] {
	type wire struct {
		framed
		Width      int       `json:"width"`
		Height     int       `json:"height"`
		Distortion string    `json:"distortion_model"`
		D          [5]float  `json:"D"`
		K          [9]float  `json:"K"`
		R          [9]float  `json:"R"`
		P          [12]float `json:"P"`
	}
	format := record.Via("foxglove.CameraCalibration", func(f device.Frame) wire {
		fx, fy, cx, cy := float(f.Fx), float(f.Fy), float(f.Cx), float(f.Cy)
		return wire{
			framed: framed{toTimestamp(f.Stamp), "camera"}, Width: f.Width, Height: f.Height, Distortion: "plumb_bob",
			K: [9]float{fx, 0, cx, 0, fy, cy, 0, 0, 1}, R: [9]float{1, 0, 0, 0, 1, 0, 0, 0, 1}, P: [12]float{fx, 0, cx, 0, 0, fy, cy, 0, 0, 0, 1, 0},
		}
	}, func(w wire) (device.Frame, error) {
		return device.Frame{Stamp: w.Timestamp.duration(), Intrinsics: device.Intrinsics{
			Width: w.Width, Height: w.Height, Fx: float64(w.K[0]), Fy: float64(w.K[4]), Cx: float64(w.K[2]), Cy: float64(w.K[5]),
		}}, nil
	})
	format.Size = func(device.Frame) int { return 0 } // large, but counted with its images
	return format
}

// imageFormat writes one of a frame's images, of so many bytes a pixel.
func imageFormat(encoding string, bytes int, get func(device.Frame) []byte, set func([]byte) device.Frame) record.Format[device.Frame] {
	type wire struct {
		framed
		Width    int    `json:"width"`
		Height   int    `json:"height"`
		Encoding string `json:"encoding"`
		Step     int    `json:"step"`
		Data     []byte `json:"data"`
	}
	format := record.Via("foxglove.RawImage", func(f device.Frame) wire {
		return wire{framed{toTimestamp(f.Stamp), "camera"}, f.Width, f.Height, encoding, bytes * f.Width, get(f)}
	}, func(w wire) (device.Frame, error) { return set(w.Data), nil })
	format.Size = func(f device.Frame) int { return bytes * len(f.Depth) }
	return format
}

func colorFormat() record.Format[device.Frame] {
	return imageFormat("rgb8", 3, func(f device.Frame) []byte { return f.RGB }, func(data []byte) device.Frame { return device.Frame{RGB: data} })
}

func depthFormat() record.Format[device.Frame] {
	return imageFormat("16UC1", 2, func(f device.Frame) []byte {
		data := make([]byte, 0, 2*len(f.Depth))
		for _, depth := range f.Depth {
			data = binary.LittleEndian.AppendUint16(data, depth)
		}
		return data
	}, func(data []byte) device.Frame {
		depths := make([]uint16, len(data)/2)
		for i := range depths {
			depths[i] = binary.LittleEndian.Uint16(data[2*i:])
		}
		return device.Frame{Depth: depths}
	})
}

func jointsFormat() record.Format[device.Joints] {
	type wire struct {
		Timestamp timestamp `json:"timestamp"`
		Positions []float   `json:"positions"`
	}
	return record.Via("tactus.Joints", func(j device.Joints) wire { return wire{toTimestamp(j.Stamp), convert[float](j.Positions)} },
		func(w wire) (device.Joints, error) {
			return device.Joints{Stamp: w.Timestamp.duration(), Positions: convert[float64](w.Positions)}, nil
		})
}

func gripFormat() record.Format[device.Grip] {
	type wire struct {
		Timestamp timestamp `json:"timestamp"`
		Opening   float     `json:"opening"`
		Moving    bool      `json:"moving"`
		Stalled   bool      `json:"stalled"`
		Sealed    bool      `json:"sealed"`
		Pull      float     `json:"pull"`
	}
	return record.Via("tactus.Grip", func(g device.Grip) wire {
		return wire{toTimestamp(g.Stamp), float(g.Opening), g.Moving, g.Stalled, g.Sealed, float(g.Pull)}
	}, func(w wire) (device.Grip, error) {
		return device.Grip{Stamp: w.Timestamp.duration(), Opening: float64(w.Opening), Moving: w.Moving, Stalled: w.Stalled, Sealed: w.Sealed, Pull: float64(w.Pull)}, nil
	})
}

func heardFormat() record.Format[[]device.Utterance] {
	type utterance struct {
		Timestamp timestamp `json:"timestamp"`
		Text      string    `json:"text"`
	}
	type wire struct {
		Utterances []utterance `json:"utterances"`
	}
	return record.Via("tactus.Heard", func(heard []device.Utterance) wire {
		w := wire{[]utterance{}}
		for _, u := range heard {
			w.Utterances = append(w.Utterances, utterance{toTimestamp(u.Stamp), u.Text})
		}
		return w
	}, func(w wire) (heard []device.Utterance, _ error) {
		for _, u := range w.Utterances {
			heard = append(heard, device.Utterance{Stamp: u.Timestamp.duration(), Text: u.Text})
		}
		return heard, nil
	})
}
