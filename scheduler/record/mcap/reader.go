package mcap

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"time"

	"github.com/klauspost/compress/zstd"
)

// ErrUnfinished ends a file that stops short of its summary, as when its writer was killed. Every
// whole chunk has been read by then.
var ErrUnfinished = errors.New("the file was not finished")

// ErrNotMCAP is the error for a file of another format.
var ErrNotMCAP = errors.New("this is not an MCAP file")

// A DamageError says where a file has been changed since it was written.
type DamageError struct {
	Offset int64
	Reason string
}

func (e *DamageError) Error() string {
	return fmt.Sprintf("the file is damaged at byte %d: %s", e.Offset, e.Reason)
}

// A Reader reads messages in the order written, and checks every checksum on the way. It trusts no
// length: memory is taken only for bytes that are really there.
type Reader struct {
	file     io.ReaderAt
	size     int64
	offset   int64  // of the next record
	recordAt int64  // of the last one
	crc      uint32 // of the section so far
	finished bool   // the file has a footer, so it cannot be unfinished
	summary  bool   // the data has ended

	decompressor *zstd.Decoder
	chunk        cursor
	schemas      map[uint64]Channel
	channels     map[uint64]*Channel
}

// NewReader returns a reader for a file of a size.
func NewReader(file io.ReaderAt, size int64) (*Reader, error) {
	r := &Reader{file: file, size: size, schemas: map[uint64]Channel{}, channels: map[uint64]*Channel{}}
	start, err := r.read(0, int64(len(magic)))
	if err != nil || string(start) != magic {
		return nil, ErrNotMCAP
	}
	r.offset, r.crc = int64(len(magic)), crc32.ChecksumIEEE(start)
	end, err := r.read(size-int64(len(magic)), int64(len(magic)))
	r.finished = size > r.offset && string(end) == magic
	if err == nil {
		r.decompressor, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	}
	return r, err
}

func (r *Reader) read(offset, size int64) ([]byte, error) {
	if size > r.size-offset {
		return nil, io.ErrUnexpectedEOF
	}
	data := make([]byte, size)
	if count, err := r.file.ReadAt(data, offset); count < len(data) {
		return nil, err
	}
	return data, nil
}

func (r *Reader) damaged(format string, args ...any) error {
	return &DamageError{r.recordAt, fmt.Sprintf(format, args...)}
}

// Next returns the next message. At the end the error is io.EOF, [ErrUnfinished] or a [*DamageError].
func (r *Reader) Next() (Message, error) {
	for {
		for len(r.chunk.rest) == 0 {
			if err := r.nextRecord(); err != nil {
				return Message{}, err
			}
		}
		opcode := r.chunk.uint(1)
		body := cursor{rest: r.chunk.take(r.chunk.uint(8))}
		var m Message
		switch id := body.uint(2); opcode {
		case opSchema:
			name, _, schema := body.sized(), body.sized(), body.sized()
			r.schemas[id] = Channel{SchemaName: string(name), Schema: bytes.Clone(schema)}
		case opChannel:
			channel := r.schemas[body.uint(2)]
			if channel.Topic = string(body.sized()); r.channels[id] == nil {
				r.channels[id] = &channel
			}
		case opMessage:
			m = Message{Channel: r.channels[id], Sequence: uint32(body.uint(4)), Time: time.Duration(body.uint(8))}
			body.uint(8) // the time of publishing
			m.Data, body.short = body.rest, body.short || m.Channel == nil
		default:
			body.short = true
		}
		if body.short || r.chunk.short {
			r.chunk = cursor{}
			return Message{}, r.damaged("a record in this chunk is malformed")
		} else if m.Channel != nil {
			return m, nil
		}
	}
}

// nextRecord reads one record of the file's top level, and opens it if it is a chunk.
func (r *Reader) nextRecord() error {
	r.recordAt = r.offset
	head, err := r.read(r.offset, headSize)
	if err != nil {
		return r.cutShort(err)
	}
	fields := cursor{rest: head}
	opcode, length := fields.uint(1), fields.uint(8)
	if err := r.checkHead(opcode, length); err != nil {
		return err
	}
	data, err := r.read(r.offset+headSize, int64(length))
	if err != nil {
		return r.cutShort(err)
	}
	before := r.crc
	r.offset += headSize + int64(length)
	r.crc = crc32.Update(crc32.Update(before, crc32.IEEETable, head), crc32.IEEETable, data)
	body := cursor{rest: data}
	switch opcode {
	case opChunk:
		return r.openChunk(body)
	case opDataEnd:
		if r.summary, r.crc = true, 0; uint32(body.uint(4)) != before {
			return r.damaged("the checksum of all the data before this is wrong")
		}
	case opFooter:
		if crc := crc32.Update(crc32.Update(before, crc32.IEEETable, head), crc32.IEEETable, body.take(16)); uint32(body.uint(4)) != crc {
			return r.damaged("the summary's checksum is wrong")
		} else if left := r.size - r.offset; left < int64(len(magic)) {
			return r.cutShort(io.ErrUnexpectedEOF)
		} else if left > int64(len(magic)) || !r.finished {
			return r.damaged("the file does not end after its footer")
		}
		r.offset = r.recordAt // so that Next keeps saying so
		r.crc = before
		return io.EOF
	}
	return nil
}

// checkHead compares a record's length with the one that its first fields imply. That tells a
// damaged length from a record that was cut off.
func (r *Reader) checkHead(opcode, length uint64) error {
	start, _ := r.read(r.offset+headSize, min(64, r.size-r.offset-headSize)) // unreadable is the same as short
	fields, implied := cursor{rest: start}, length
	switch {
	case length > 2*MaxChunk:
		return r.damaged("a record claims %d bytes", length)
	case r.summary && (opcode == opSchema || opcode == opChannel || opcode == opStatistics || opcode == opChunkIndex || opcode == opFooter):
	case r.summary:
		return r.damaged("a record of type %d in the summary", opcode)
	case opcode == opHeader && r.offset == int64(len(magic)):
		implied = uint64(8 + len(fields.sized()) + len(fields.sized()))
	case opcode == opChunk:
		fields.take(28)
		implied = 40 + uint64(len(fields.sized())) + fields.uint(8)
		fields.short = fields.short && len(start) < 44 // the name of a compression is not that long
	case opcode == opMessageIndex:
		fields.take(2)
		implied = 6 + fields.uint(4)
	case opcode == opDataEnd:
		implied = 4
	default:
		return r.damaged("a record of type %d, which logs do not have here", opcode)
	}
	if !fields.short && implied != length {
		return r.damaged("a record claims %d bytes, but its content %d", length, implied)
	}
	return nil
}

func (r *Reader) cutShort(err error) error {
	switch {
	case !errors.Is(err, io.ErrUnexpectedEOF):
		return err
	case r.finished:
		return r.damaged("a record runs past the end of the file")
	}
	return ErrUnfinished
}

func (r *Reader) openChunk(body cursor) error {
	body.take(16) // its first and last time
	size, crc, compression := body.uint(8), uint32(body.uint(4)), string(body.sized())
	compressed := body.take(body.uint(8))
	if body.short || size > MaxChunk || compression != "zstd" {
		return r.damaged("a chunk claims %d bytes, compressed by %.8q", size, compression)
	}
	var records bytes.Buffer // it grows only as data really comes
	err := r.decompressor.Reset(bytes.NewReader(compressed))
	if err == nil {
		_, err = records.ReadFrom(io.LimitReader(r.decompressor, int64(size)+1))
	}
	if err != nil || uint64(records.Len()) != size || crc32.ChecksumIEEE(records.Bytes()) != crc {
		return r.damaged("a chunk's checksum is wrong")
	}
	r.chunk = cursor{rest: records.Bytes()}
	return nil
}
