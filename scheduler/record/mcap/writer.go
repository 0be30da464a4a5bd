package mcap

import (
	"errors"
	"hash/crc32"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/klauspost/compress/zstd"
)

// A Writer writes a file chunk by chunk. The file is readable as a stream after every Flush.
type Writer struct {
	out        io.Writer
	compressor *zstd.Encoder
	offset     uint64 // bytes written
	crc        uint32 // of those
	broken     error  // a write was cut short and could not be taken back

	channels []*Channel // a channel's id is its place here plus one, and so is its schema's
	ids      map[*Channel]uint16
	written  span   // all chunks so far
	indexes  buffer // their Chunk Index records
	chunks   uint32

	pending   span
	records   buffer
	positions map[uint16]buffer // the entries of each channel's Message Index
	scratch   buffer
}

// A span counts some messages.
type span struct {
	counts      map[uint16]uint64
	first, last uint64
}

func (s *span) add(id uint16, count, first, last uint64) {
	if s.counts == nil {
		s.counts, s.first = map[uint16]uint64{}, first
	}
	s.counts[id] += count
	s.first, s.last = min(s.first, first), max(s.last, last)
}

// NewWriter returns a writer. Nothing is written before the first Flush.
func NewWriter(out io.Writer) *Writer {
	// The options are valid, so there is no error. Base64 images gain only from entropy coding.
	compressor, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1),
		zstd.WithWindowSize(maxWindow/8), zstd.WithSingleSegment(false), zstd.WithAllLitEntropyCompression(true))
	return &Writer{out: out, compressor: compressor, ids: map[*Channel]uint16{}, positions: map[uint16]buffer{}}
}

// Add puts a message into the open chunk.
func (w *Writer) Add(m Message) error {
	id := w.ids[m.Channel]
	if id == 0 && len(w.channels) == math.MaxUint16 || len(w.records)+len(m.Data)+len(m.Channel.Schema) > MaxChunk-1<<20 {
		return errors.New("the message is too large, or there are too many topics")
	}
	if id == 0 {
		w.channels = append(w.channels, m.Channel)
		id = uint16(len(w.channels))
		w.ids[m.Channel] = id
	}
	if w.written.counts[id] == 0 && w.pending.counts[id] == 0 {
		w.records = w.channelRecord(w.schemaRecord(w.records, id), id)
	}
	at := uint64(m.Time)
	w.pending.add(id, 1, at, at)
	w.positions[id] = w.positions[id].u64(at).u64(uint64(len(w.records)))
	w.scratch = w.scratch[:0].u16(id).u32(m.Sequence).u64(at).u64(at)
	w.records = w.records.record(opMessage, w.scratch, m.Data)
	return nil
}

func (w *Writer) schemaRecord(b buffer, id uint16) buffer {
	c := w.channels[id-1]
	return b.record(opSchema, buffer{}.u16(id).text(c.SchemaName).text("jsonschema").sized(c.Schema))
}

func (w *Writer) channelRecord(b buffer, id uint16) buffer {
	return b.record(opChannel, buffer{}.u16(id).u16(id).text(w.channels[id-1].Topic).text("json").sized(nil))
}

// Pending is the size of the open chunk, before compression.
func (w *Writer) Pending() int { return len(w.records) }

// start returns what must come before the next record: the file's beginning, if it is still empty.
func (w *Writer) start() buffer {
	if w.offset > 0 {
		return nil
	}
	return buffer(magic).record(opHeader, buffer{}.text("").text("tactus"))
}

// Flush closes the open chunk and writes it. If that fails the chunk is lost, but the file stays
// valid wherever it can be cut back, and later chunks may succeed.
func (w *Writer) Flush() error {
	if len(w.records) == 0 {
		return nil
	}
	chunk, records := w.pending, w.records
	defer clear(w.positions)
	w.pending, w.records = span{}, w.records[:0]

	compressed := w.compressor.EncodeAll(records, w.scratch[:0])
	w.scratch = compressed
	out := w.start()
	chunkAt := len(out)
	out = out.record(opChunk, buffer{}.u64(chunk.first).u64(chunk.last).u64(uint64(len(records))).
		u32(crc32.ChecksumIEEE(records)).text("zstd").u64(uint64(len(compressed))), compressed)
	indexesAt := len(out)
	var offsets buffer
	for _, id := range slices.Sorted(maps.Keys(w.positions)) {
		offsets = offsets.u16(id).u64(w.offset + uint64(len(out)))
		out = out.record(opMessageIndex, buffer{}.u16(id).sized(w.positions[id]))
	}
	index := buffer{}.u64(chunk.first).u64(chunk.last).u64(w.offset + uint64(chunkAt)).u64(uint64(indexesAt - chunkAt)).
		sized(offsets).u64(uint64(len(out) - indexesAt)).text("zstd").u64(uint64(len(compressed))).u64(uint64(len(records)))
	if err := w.write(out); err != nil {
		return err
	}
	w.indexes, w.chunks = w.indexes.record(opChunkIndex, index), w.chunks+1
	for id, count := range chunk.counts {
		w.written.add(id, count, chunk.first, chunk.last)
	}
	return nil
}

// write appends to the file, all or nothing.
func (w *Writer) write(data []byte) error {
	if w.broken != nil {
		return w.broken
	}
	written, err := w.out.Write(data)
	if err == nil {
		w.offset, w.crc = w.offset+uint64(written), crc32.Update(w.crc, crc32.IEEETable, data)
	} else if written > 0 && !w.cutBack() {
		w.broken = err
	}
	return err
}

func (w *Writer) cutBack() bool {
	file, ok := w.out.(interface {
		io.Seeker
		Truncate(size int64) error
	})
	if !ok || file.Truncate(int64(w.offset)) != nil {
		return false
	}
	_, err := file.Seek(int64(w.offset), io.SeekStart)
	return err == nil
}

// Close writes the last chunk and the summary. It does not close the file.
func (w *Writer) Close() error {
	flushErr := w.Flush()
	out := w.start()
	out = out.record(opDataEnd, buffer{}.u32(crc32.Update(w.crc, crc32.IEEETable, out)))
	summaryAt, ids := len(out), slices.Sorted(maps.Keys(w.written.counts))
	var counts buffer
	var messages uint64
	for _, id := range ids {
		out, counts, messages = w.schemaRecord(out, id), counts.u16(id).u64(w.written.counts[id]), messages+w.written.counts[id]
	}
	for _, id := range ids {
		out = w.channelRecord(out, id)
	}
	out = out.record(opStatistics, buffer{}.u64(messages).u16(uint16(len(ids))).u32(uint32(len(ids))).u32(0).u32(0).
		u32(w.chunks).u64(w.written.first).u64(w.written.last).sized(counts))
	out = append(append(out, w.indexes...), opFooter).u64(footerSize - headSize).u64(w.offset + uint64(summaryAt)).u64(0)
	out = append(out.u32(crc32.ChecksumIEEE(out[summaryAt:])), magic...)
	return errors.Join(flushErr, w.write(out))
}
