package scheduler

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"
)

// A Job runs a component's long work, such as planning, on another goroutine, one piece at a time.
// The result arrives between ticks. The work is cancelled when its owner's activation ends.
// The zero value is ready: keep it in a field of the component.
type Job[R any] struct {
	task   *task
	result *R
}

// A task is one started piece of work.
type task struct {
	owner   *node
	record  JobRecord     // for a journal; complete once done is closed
	fetched any           // where a replay puts the result, if the work is not run
	stamp   time.Duration // of the oldest sample behind its input
	ready   time.Duration // when it arrives, under a virtual clock
	cancel  context.CancelFunc
	done    chan struct{}
	panic   error // written before done is closed
	state   taskState
}

type taskState uint8

const (
	running taskState = iota
	arrived
	cancelled
)

// Start cancels any earlier work and starts this. The work must touch only a copy of its input,
// or input that nobody changes, and must be bounded by iterations, never by time. Under a virtual
// clock it takes exactly cost, however fast the machine is. A panic in it is the owner's fault.
//
// A recording holds the result's exported fields. A replay runs the work again, and delivers its
// result in the recorded tick.
func (j *Job[R]) Start(t *Tick, cost time.Duration, work func(ctx context.Context) R) {
	j.start(t, cost, work, false)
}

// Fetch is Start for work whose result does not follow from its input, such as a call to a server.
// A replay does not run it, but takes the recorded result, so R must survive being written as JSON:
// keep an error in it as a string.
func (j *Job[R]) Fetch(t *Tick, cost time.Duration, work func(ctx context.Context) R) {
	j.start(t, cost, work, true)
}

func (j *Job[R]) start(t *Tick, cost time.Duration, work func(ctx context.Context) R, external bool) {
	j.Cancel()
	owner, journal := t.node, t.scheduler.config.Journal
	ctx, cancel := context.WithCancel(context.Background())
	k := &task{
		owner: owner, record: JobRecord{JobID: JobID{owner.name, owner.jobCount}}, stamp: min(t.oldest, t.now), ready: t.now + cost,
		cancel: cancel, done: make(chan struct{}),
	}
	owner.jobCount++
	result := new(R)
	j.task, j.result = k, result
	t.scheduler.jobs = append(t.scheduler.jobs, k)
	if external && journal != nil && journal.Replaying() {
		k.fetched = result
		return
	}
	go func() {
		defer close(k.done)
		defer func() {
			if p := recover(); p != nil {
				k.panic, k.record.Panicked = recovered(p), fmt.Sprint(p)
			}
		}()
		if *result = work(ctx); journal != nil {
			var err error
			if k.record.Result, err = json.Marshal(result); external {
				k.record.Lost = cmp.Or(err, json.Unmarshal(k.record.Result, new(R)))
			}
		}
	}()
}

// Busy reports whether work has been started and its result not yet taken.
func (j *Job[R]) Busy() bool { return j.task != nil && j.task.state != cancelled }

// Take returns the result once, after it has arrived. The step that takes it counts as having used
// the samples that the starting step had read.
func (j *Job[R]) Take(t *Tick) (result R, ok bool) {
	if j.task == nil || j.task.state != arrived {
		return result, false
	}
	t.taken = min(t.taken, j.task.stamp)
	result = *j.result
	j.Cancel()
	return result, true
}

// Cancel abandons the work and its result. A modulation calls it to forget the earlier goal.
func (j *Job[R]) Cancel() {
	if j.task != nil {
		j.task.abandon()
		j.task, j.result = nil, nil
	}
}

func (k *task) abandon() {
	if k.state == arrived && k.panic != nil {
		k.owner.jobPanic = nil
	}
	k.state = cancelled
	k.cancel()
}

// deliverJobs lets the results arrive that are due, and forgets cancelled work.
func (s *Scheduler) deliverJobs() {
	if len(s.jobs) == 0 {
		return
	}
	s.jobs = slices.DeleteFunc(s.jobs, func(k *task) bool { return k.state == cancelled })
	for _, k := range s.jobs {
		if k.state == running && s.finished(k) {
			k.state = arrived
			if k.panic != nil {
				k.owner.jobPanic = k.panic
			}
			if journal := s.config.Journal; journal != nil {
				journal.JobArrived(k.record)
			}
		}
	}
}

// finished reports whether k's result is due. Under a virtual clock it waits for a slow machine.
func (s *Scheduler) finished(k *task) bool {
	if journal := s.config.Journal; journal != nil && journal.Replaying() {
		panicked, due := journal.JobDue(k.record.JobID, k.fetched)
		if due && k.fetched == nil {
			<-k.done
		} else if panicked != "" {
			k.panic = &PanicError{Value: panicked}
		}
		return due
	}
	if s.config.Clock.Virtual() {
		if s.tick.now < k.ready {
			return false
		}
		select {
		case <-k.done:
		case <-s.cancelled:
		}
	}
	select {
	case <-k.done:
		return true
	default:
		return false
	}
}

func (s *Scheduler) cancelJobs(owner *node) {
	for _, k := range s.jobs {
		if k.owner == owner {
			k.abandon()
		}
	}
}
