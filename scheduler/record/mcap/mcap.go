// Package mcap writes and reads the part of the MCAP format that logs need: JSON messages with JSON
// schemas, in chunks compressed with zstd, with indexes, a summary and every checksum.
package mcap

import (
	"encoding/binary"
	"time"
)

const magic = "\x89MCAP0\r\n"

// The opcodes of records.
const (
	opHeader       = 0x01
	opFooter       = 0x02
	opSchema       = 0x03
	opChannel      = 0x04
	opMessage      = 0x05
	opChunk        = 0x06
	opMessageIndex = 0x07
	opChunkIndex   = 0x08
	opStatistics   = 0x0B
	opDataEnd      = 0x0F
)

const (
	headSize   = 9 // a record's opcode and length
	footerSize = headSize + 20
	// MaxChunk is the most that a chunk may hold, in bytes before compression.
	MaxChunk  = 128 << 20
	maxWindow = 8 << 20 // of the compressor
)

// A Channel is a topic and the schema of its messages. Channels are told apart by their address.
type Channel struct {
	Topic      string
	SchemaName string
	Schema     []byte
}

// A Message is one JSON value on a channel.
type Message struct {
	Channel  *Channel
	Sequence uint32
	Time     time.Duration
	Data     []byte
}

// A buffer builds records.
type buffer []byte

func (b buffer) u16(x uint16) buffer { return binary.LittleEndian.AppendUint16(b, x) }
func (b buffer) u32(x uint32) buffer { return binary.LittleEndian.AppendUint32(b, x) }
func (b buffer) u64(x uint64) buffer { return binary.LittleEndian.AppendUint64(b, x) }

// sized appends a string, a map or an array: its length in bytes, then those.
func (b buffer) sized(data []byte) buffer { return append(b.u32(uint32(len(data))), data...) }

func (b buffer) text(s string) buffer { return b.sized([]byte(s)) }

// record appends a record whose body is made of parts.
func (b buffer) record(opcode byte, parts ...[]byte) buffer {
	length := 0
	for _, part := range parts {
		length += len(part)
	}
	b = append(b, opcode).u64(uint64(length))
	for _, part := range parts {
		b = append(b, part...)
	}
	return b
}

// A cursor takes fields from a record's body. Once it has run short it yields zeros.
type cursor struct {
	rest  []byte
	short bool
}

func (c *cursor) take(size uint64) []byte {
	if c.short = c.short || size > uint64(len(c.rest)); c.short {
		return nil
	}
	field := c.rest[:size:size]
	c.rest = c.rest[size:]
	return field
}

func (c *cursor) uint(size uint64) (value uint64) {
	for i, b := range c.take(size) {
		value |= uint64(b) << (8 * i)
	}
	return value
}

func (c *cursor) sized() []byte { return c.take(c.uint(4)) }
