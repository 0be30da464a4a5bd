package scheduler

import "math/bits"

// A queue is a set of component ids that yields the highest first. It is a bitmap with a summary
// on top, so that ids which are not in it cost nothing.
type queue struct {
	words   []uint64
	summary []uint64 // a bit for each word that is not empty
}

func (q *queue) grow(size int) {
	if size > len(q.words)*64 {
		q.words = append(q.words, 0)
	}
	if len(q.words) > len(q.summary)*64 {
		q.summary = append(q.summary, 0)
	}
}

func (q *queue) push(id int) {
	q.words[id>>6] |= 1 << (id & 63)
	q.summary[id>>12] |= 1 << (id >> 6 & 63)
}

func (q *queue) pop() (id int, ok bool) {
	for i := len(q.summary) - 1; i >= 0; i-- {
		if q.summary[i] == 0 {
			continue
		}
		word := i<<6 + bits.Len64(q.summary[i]) - 1
		id = word<<6 + bits.Len64(q.words[word]) - 1
		if q.words[word] &^= 1 << (id & 63); q.words[word] == 0 {
			q.summary[i] &^= 1 << (word & 63)
		}
		return id, true
	}
	return 0, false
}

func (q *queue) empty() bool {
	for _, word := range q.summary {
		if word != 0 {
			return false
		}
	}
	return true
}
