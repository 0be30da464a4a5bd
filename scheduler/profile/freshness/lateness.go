package freshness

import (
	"context"
	"log/slog"
	"time"

	"github.com/tactus-robotics/tactus/scheduler"
)

type idle struct{}

func (*idle) Step(*scheduler.Tick) error { return nil }

// Lateness measures how late, in microseconds, the steps of a component of a rate start: under the
// scheduler, and in a loop that waits for the same due times with time.Sleep.
func Lateness(ctx context.Context, rate float64, steps int) (scheduled, sleeping Summary, err error) {
	late := make([]float64, 0, steps)
	s := scheduler.New(scheduler.Config{
		Clock: scheduler.NewWallClock(), Log: slog.New(slog.DiscardHandler),
		OnStep: func(step *scheduler.Step) { late = append(late, step.Late.Seconds()*1e6) },
	})
	scheduler.Add(s, "idle", &idle{}, scheduler.Rate(rate)).SetRoot(true)
	if err := s.Run(ctx, func() bool { return len(late) >= steps }); err != nil {
		return scheduled, sleeping, err
	}
	scheduled, late = Summarize(late), late[:0]

	for start, length := time.Now(), period(rate); len(late) < steps && ctx.Err() == nil; {
		due := time.Since(start).Truncate(length) + length // missed periods are skipped, as the scheduler does
		time.Sleep(due - time.Since(start))
		late = append(late, (time.Since(start)-due).Seconds()*1e6)
	}
	return scheduled, Summarize(late), ctx.Err()
}
