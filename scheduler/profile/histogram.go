package profile

import (
	"fmt"
	"iter"
	"math"
	"math/bits"
	"time"
)

// Each doubling of a duration has 2^precision buckets, so a quantile is off by at most 3%.
const (
	precision = 4
	longest   = 1<<46 - 1 // ns, or 19 hours; longer durations count as that
	buckets   = (46 - precision + 1) << precision
)

// A Histogram counts durations in a fixed 5 kB, however many there are. The zero value is empty.
type Histogram struct {
	counts [buckets]uint64
	count  uint64
	sum    float64
	max    time.Duration
}

// Add counts a duration. A negative one counts as zero.
func (h *Histogram) Add(d time.Duration) {
	d = max(0, min(d, longest))
	shift := max(0, bits.Len64(uint64(d))-precision-1)
	h.counts[shift<<precision+int(d>>shift)]++
	h.count, h.sum, h.max = h.count+1, h.sum+float64(d), max(h.max, d)
}

// Count is how many there are.
func (h *Histogram) Count() uint64 { return h.count }

// Max is the greatest, exactly.
func (h *Histogram) Max() time.Duration { return h.max }

// Mean is exact too.
func (h *Histogram) Mean() time.Duration { return time.Duration(h.sum / float64(max(1, h.count))) }

// Buckets yields the middle and the count of each bucket that is not empty, shortest first.
func (h *Histogram) Buckets() iter.Seq2[time.Duration, uint64] {
	return func(yield func(time.Duration, uint64) bool) {
		for i, count := range &h.counts {
			shift := max(0, i>>precision-1)
			middle := time.Duration(i-shift<<precision)<<shift + time.Duration(1)<<shift/2
			if count > 0 && !yield(min(middle, h.max), count) {
				return
			}
		}
	}
}

// Quantile returns the duration that a share of them do not exceed.
func (h *Histogram) Quantile(share float64) time.Duration {
	rank, seen := uint64(math.Ceil(share*float64(h.count))), uint64(0)
	for middle, count := range h.Buckets() {
		if seen += count; seen >= rank {
			return middle
		}
	}
	return h.max
}

// MarshalJSON gives the count, and the mean, median, 99th percentile and maximum in seconds.
func (h *Histogram) MarshalJSON() ([]byte, error) {
	return fmt.Appendf(nil, `{"count":%d,"mean":%g,"p50":%g,"p99":%g,"max":%g}`,
		h.count, h.Mean().Seconds(), h.Quantile(0.5).Seconds(), h.Quantile(0.99).Seconds(), h.max.Seconds()), nil
}

// A ring keeps the latest values of a series, in memory that is taken at the start.
type ring[T any] struct {
	values []T
	total  int // ever added
}

func newRing[T any](size int) ring[T] { return ring[T]{values: make([]T, size)} }

func (r *ring[T]) add(value T) {
	r.values[r.total%len(r.values)] = value
	r.total++
}

// at returns the value that was added as the given one, or nil if it is gone.
func (r *ring[T]) at(number int) *T {
	if number < 0 || number < r.total-len(r.values) || number >= r.total {
		return nil
	}
	return &r.values[number%len(r.values)]
}

// all returns a copy of what is kept, oldest first.
func (r *ring[T]) all() (values []T) {
	for number := max(0, r.total-len(r.values)); number < r.total; number++ {
		values = append(values, *r.at(number))
	}
	return values
}
