// Package carmen reads the laser scans of CARMEN logs, the format of the public 2D SLAM data sets.
package carmen

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
)

const (
	largestLog = 512 << 20 // bytes, packed or not
	noReturn   = 80        // m: a longer range in a FLASER line means none
)

// A Record is one scan, and where it was taken.
type Record struct {
	// Scan's stamp is the logged time since the first scan. In some logs that steps back.
	Scan device.Scan
	// Pose is the laser's pose: by the wheels in a raw log, and by SLAM in a corrected one.
	Pose spatial.Pose2
	// Wheels is the laser's pose by the wheels. Some corrected logs have a copy of Pose here.
	Wheels spatial.Pose2
}

// Read reads a log, which may be packed with gzip.
func Read(path string) ([]Record, error) {
	data, err := userfile.ReadBytes(path, largestLog)
	if err != nil {
		return nil, err
	}
	return Parse(path, data)
}

// Parse returns a log's FLASER lines in the file's order, or if it has none its ROBOTLASER1 lines.
// It skips all others. The name is for errors.
func Parse(name string, data []byte) ([]Record, error) {
	data, err := unpack(data)
	if err != nil {
		return nil, userfile.Errorf(name, 0, "cannot unpack the log: %v; copy it again", err)
	}
	if data, err = userfile.DecodeText(name, data); err != nil {
		return nil, err
	}
	for _, kind := range [...]struct {
		name  string
		parse func(*fields) (Record, float64)
	}{{"FLASER", frontLaser}, {"ROBOTLASER1", robotLaser}} {
		var records []Record
		number, began := 0, 0.0
		for line := range bytes.Lines(data) {
			number++
			if !bytes.HasPrefix(bytes.TrimSpace(line), []byte(kind.name)) {
				continue
			}
			words := strings.Fields(string(line))
			if words[0] != kind.name {
				continue
			}
			f := fields{rest: words[1:]}
			record, seconds := kind.parse(&f)
			if f.err != nil {
				return nil, userfile.Errorf(name, number, "%s: %v; mend or delete the line", kind.name, f.err)
			}
			if len(records) == 0 {
				began = seconds
			}
			const century = 3e9 // s, which a Duration still holds
			record.Scan.Stamp = time.Duration(spatial.Clamp(seconds-began, century) * float64(time.Second))
			records = append(records, record)
		}
		if len(records) > 0 {
			mountLaser(records)
			return records, nil
		}
	}
	return nil, userfile.Errorf(name, 0, "there is no FLASER or ROBOTLASER1 line; is it a CARMEN log?")
}

// mountLaser moves the wheels' poses, which are logged for the base, to the laser. In a raw log the
// two are a fixed offset apart. Where the base's never changes, it was not logged.
func mountLaser(records []Record) {
	const rounding = 0.01 // m or rad
	mount, fixed, still := records[0].Wheels.Inverse().Mul(records[0].Pose), true, true
	for _, r := range records {
		off := r.Wheels.Mul(mount).Inverse().Mul(r.Pose)
		fixed = fixed && off.Position().Norm() < rounding && math.Abs(off.Yaw) < rounding
		still = still && r.Wheels == records[0].Wheels
	}
	if fixed || still {
		for i := range records {
			records[i].Wheels = records[i].Pose
		}
	}
}

func unpack(data []byte) ([]byte, error) {
	if !bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		return data, nil
	}
	reader, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	if data, err = io.ReadAll(io.LimitReader(reader, largestLog+1)); len(data) > largestLog {
		return nil, fmt.Errorf("it holds more than %d MB", largestLog>>20)
	}
	return data, err
}

// frontLaser reads: n ranges... x y theta odom_x odom_y odom_theta [time host time].
func frontLaser(f *fields) (r Record, seconds float64) {
	r.Scan = device.Scan{FirstAngle: -math.Pi / 2, MaxRange: noReturn, Ranges: f.list("ranges")}
	// The beams span 180°. An odd number includes both ends, and an even one leaves out the last.
	r.Scan.AngleStep = math.Pi / float64(max(1, len(r.Scan.Ranges)&^1))
	r.Pose, r.Wheels = f.pose(), f.pose()
	if len(f.rest) > 3 && f.err == nil {
		f.err = fmt.Errorf("the line has %d values too many for its %d ranges", len(f.rest)-3, len(r.Scan.Ranges))
	}
	return r, f.time()
}

// robotLaser reads: type start_angle field_of_view angle_step max_range accuracy remission_mode
// n ranges... m remissions... laser_pose robot_pose, five values of control, and [time host time].
func robotLaser(f *fields) (r Record, seconds float64) {
	f.skip(1)
	r.Scan.FirstAngle = f.finite()
	f.skip(1)
	r.Scan.AngleStep = f.finite()
	const margin = 0.01 // m: a beam without a return is logged as the greatest range itself
	r.Scan.MaxRange = min(f.finite()-margin, noReturn)
	f.skip(2)
	r.Scan.Ranges = f.list("ranges")
	f.list("remissions")
	r.Pose, r.Wheels = f.pose(), f.pose()
	f.rest = f.rest[max(0, len(f.rest)-3):]
	return r, f.time()
}

// fields are the words of a line that are yet to be read. The first error sticks.
type fields struct {
	rest []string
	err  error
}

func (f *fields) word() (word string) {
	if len(f.rest) > 0 {
		word, f.rest = f.rest[0], f.rest[1:]
	} else if f.err == nil {
		f.err = errors.New("the line is cut short")
	}
	return word
}

func (f *fields) skip(count int) {
	for range count {
		f.word()
	}
}

func (f *fields) number() float64 {
	word := f.word()
	if strings.EqualFold(word, "-nan") { // as C prints it
		return math.NaN()
	}
	value, err := strconv.ParseFloat(word, 64)
	if errors.Is(err, strconv.ErrSyntax) && f.err == nil {
		f.err = fmt.Errorf("%.20q is not a number", word)
	}
	return value
}

func (f *fields) finite() float64 {
	const largest = 1e12
	value := f.number()
	if !(math.Abs(value) < largest) && f.err == nil {
		f.err = fmt.Errorf("a pose, angle or time is %v", value)
	}
	return value
}

func (f *fields) pose() spatial.Pose2 {
	return spatial.Pose2{X: f.finite(), Y: f.finite(), Yaw: f.finite()}
}

// time reads the time, which some logs leave out.
func (f *fields) time() float64 {
	if len(f.rest) == 0 {
		return 0
	}
	return f.finite()
}

// list reads a count and as many numbers.
func (f *fields) list(what string) []float32 {
	word := f.word()
	count, err := strconv.Atoi(word)
	if f.err == nil && (err != nil || count < 0 || count > len(f.rest)) {
		f.err = fmt.Errorf("the line claims %.20s %s, and has %d more values", word, what, len(f.rest))
	}
	if f.err != nil {
		return nil
	}
	values := make([]float32, count)
	for i := range values {
		values[i] = float32(f.number())
	}
	return values
}
