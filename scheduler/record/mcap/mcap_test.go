package mcap

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"time"
)

// sample returns a file of three chunks of two messages each, and where each chunk's writing ended.
func sample(t testing.TB) (file []byte, ends []int) {
	var out bytes.Buffer
	w := NewWriter(&out)
	channels := []*Channel{{"/a", "A", []byte("{}")}, {"/b", "B", []byte("{}")}}
	for i := range 6 {
		err := w.Add(Message{channels[i%2], uint32(i), time.Duration(i), fmt.Appendf(nil, `{"i":%d}`, i)})
		if i%2 == 1 {
			err = errors.Join(err, w.Flush())
			ends = append(ends, out.Len())
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes(), ends
}

// readAll returns the messages as text, and the error that ends them.
func readAll(file []byte) (messages []string, err error) {
	r, err := NewReader(bytes.NewReader(file), int64(len(file)))
	for err == nil {
		var m Message
		if m, err = r.Next(); err == nil {
			messages = append(messages, fmt.Sprint(m.Channel.Topic, m.Channel.SchemaName, m.Sequence, m.Time, string(m.Data)))
		}
	}
	return messages, err
}

func TestRecordsMatchTheSpecification(t *testing.T) {
	w := NewWriter(io.Discard)
	if err := w.Add(Message{&Channel{}, 1, 1, []byte("{}")}); err != nil {
		t.Fatal(err)
	}
	for got, want := range map[string]string{
		hex.EncodeToString(buffer{}.record(opHeader, buffer{}.text("").text("x"))): "01 0900000000000000 00000000 01000000 78",
		hex.EncodeToString(w.records[len(w.records)-33:]):                          "05 1800000000000000 0100 01000000 0100000000000000 0100000000000000 7b7d",
	} {
		if got != strings.ReplaceAll(want, " ", "") {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestEveryCutKeepsTheWholeChunks(t *testing.T) {
	file, ends := sample(t)
	all, err := readAll(file)
	if !errors.Is(err, io.EOF) || len(all) != 6 || all[5] != `/bB5 5ns{"i":5}` {
		t.Fatal(all, err)
	}
	for size := len(magic); size < len(file); size++ {
		whole := 0
		for whole < len(ends) && ends[whole] <= size {
			whole++
		}
		got, err := readAll(file[:size])
		if !errors.Is(err, ErrUnfinished) || len(got) < 2*whole || fmt.Sprint(got) != fmt.Sprint(all[:len(got)]) {
			t.Fatalf("cut to %d bytes: %d messages, %v", size, len(got), err)
		}
	}
}

func TestEveryChangedByteIsNoticed(t *testing.T) {
	file, ends := sample(t)
	all, _ := readAll(file)
	for i := range file {
		for _, flip := range []byte{0x01, 0x10, 0xFF} {
			file[i] ^= flip
			if _, err := readAll(file); !errors.As(err, new(*DamageError)) && !errors.Is(err, ErrNotMCAP) {
				t.Fatalf("byte %d ^ %#x: %v", i, flip, err)
			}
			// Without a footer some bytes have no checksum. But damage must never lose or change a message in silence.
			if got, err := readAll(file[:ends[2]]); errors.Is(err, ErrUnfinished) && fmt.Sprint(got) != fmt.Sprint(all) {
				t.Fatalf("unfinished, byte %d ^ %#x: only %v", i, flip, got)
			}
			file[i] ^= flip
		}
	}
}

func TestClaimedLengthsTakeNoMemory(t *testing.T) {
	start := NewWriter(nil).start()
	frame := []byte("\x28\xb5\x2f\xfd\xa0\x00\x00\x00\x0f") // zstd, of 240 MB
	for name, record := range map[string]buffer{
		"record":       append(buffer{}, opChunk).u64(1 << 62),
		"chunk":        append(buffer{}, opChunk).u64(44 + 200<<20).u64(0).u64(0).u64(1).u32(0).text("zstd").u64(200 << 20),
		"uncompressed": buffer{}.record(opChunk, buffer{}.u64(0).u64(0).u64(120<<20).u32(0).text("zstd").u64(uint64(len(frame))), frame),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := readAll(append(bytes.Clone(start), record...))
		if runtime.ReadMemStats(&after); errors.Is(err, io.EOF) || after.TotalAlloc-before.TotalAlloc > 1<<20 {
			t.Errorf("%s: %v, after taking %d bytes", name, err, after.TotalAlloc-before.TotalAlloc)
		}
	}
}

// The first input is a file. The second is put into a chunk with a right checksum, which a fuzzer
// could not make by itself.
func FuzzReader(f *testing.F) {
	file, _ := sample(f)
	seed := NewWriter(nil)
	_ = seed.Add(Message{Channel: &Channel{Topic: "/a"}, Data: []byte("{}")})
	f.Add(file, []byte(seed.records))
	f.Fuzz(func(t *testing.T, file, records []byte) {
		var out bytes.Buffer
		w := NewWriter(&out)
		w.records = records
		if err := w.Close(); err != nil {
			t.Fatal(err)
		}
		for _, data := range [][]byte{file, out.Bytes()} {
			if _, err := readAll(data); !errors.Is(err, io.EOF) && !errors.Is(err, ErrUnfinished) && !errors.Is(err, ErrNotMCAP) && !errors.As(err, new(*DamageError)) {
				t.Errorf("an error of no known kind: %v", err)
			}
		}
	})
}
