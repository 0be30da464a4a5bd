package record

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/tactus-robotics/tactus/scheduler/record/mcap"
)

// Repair copies what can be read of a log into a finished file, which has the index that some
// viewers need. If damage ends the copy it is returned, and noted in the copy, whose replay will
// say so. If nothing can be read, nothing is written.
func Repair(out io.Writer, file io.ReaderAt, size int64) (messages int, damage string, err error) {
	r, err := mcap.NewReader(file, size)
	if err != nil {
		return 0, "", err
	}
	w := mcap.NewWriter(out)
	var last mcap.Message
	for ; err == nil; messages++ {
		m, stopped := r.Next()
		switch {
		case stopped == nil:
			if last, err = m, w.Add(m); err == nil && w.Pending() > chunkSize {
				err = w.Flush()
			}
			continue
		case messages == 0:
			return 0, "", fmt.Errorf("there is no message to keep: %w", stopped)
		case errors.Is(stopped, io.EOF):
			return messages, "", w.Close()
		case !errors.Is(stopped, mcap.ErrUnfinished):
			damage = stopped.Error()
		}
		format := JSON[ending]()
		data, _ := json.Marshal(ending{damage}) // only a string
		end := mcap.Message{Channel: &mcap.Channel{Topic: endTopic, SchemaName: format.Name, Schema: format.Schema}, Time: last.Time, Data: data}
		return messages, damage, errors.Join(w.Add(end), w.Close())
	}
	return messages, "", err
}
