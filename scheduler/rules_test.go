package scheduler_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/scheduler"
)

func TestRule1OutsideInputArrivesBetweenSteps(t *testing.T) {
	r := newRig(t)
	const senders, each = 4, 500
	var inbox scheduler.Inbox[int]
	inStep, received := false, make([]int, senders) // unguarded: the race detector is the judge
	r.root("root", 1000, func(t tick) {
		inStep = true
		first, _ := inbox.Get(t)
		inbox.Put(-1 - first)
		if again, _ := inbox.Get(t); again != first {
			r.t.Error("the inbox changed within a step")
		}
		inStep = false
	})
	var group sync.WaitGroup
	for sender := range senders {
		group.Go(func() {
			for i := range each {
				inbox.Put(i)
				r.Post(func() {
					if inStep || received[sender] != i {
						t.Error("a command ran inside a step or out of order")
					}
					received[sender]++
				})
			}
		})
	}
	r.Post(func() { panic("a bad command") })
	if err := r.Run(t.Context(), func() bool { return slices.Min(received) == each }); err != nil {
		t.Fatal(err)
	}
	group.Wait()
	if !strings.Contains(r.log.String(), "a bad command") {
		t.Error("the panic was not logged")
	}
}

func TestRule2UseHoldsUntilTheUsersNextStep(t *testing.T) {
	r := newRig(t)
	unused := r.add("unused", 100, nil)
	sensor := r.add("sensor", 50, nil)
	controller := r.add("controller", 50, func(t tick) { sensor.Read(t) })
	r.root("behavior", 2, func(t tick) {
		if t.Now() < time.Second {
			controller.Drive(t)
		}
	})
	r.run(3 * time.Second)
	if steps(controller) != 50 || steps(sensor) != 50 || steps(unused) != 0 {
		t.Errorf("steps: controller %d, sensor %d, unused %d", steps(controller), steps(sensor), steps(unused))
	}
}

func TestRule2MutualUsersDoNotKeepEachOtherAlive(t *testing.T) {
	r := newRig(t)
	var reader handle
	driver := r.add("driver", 10, func(t tick) { reader.Drive(t) })
	reader = r.root("reader", 10, func(t tick) { driver.Read(t) })
	r.run(time.Second)
	reader.SetRoot(false)
	r.expect(time.Second, "")
}

func TestRule3Order(t *testing.T) {
	r := newRig(t)
	wheels := r.add("wheels", 10, nil)
	odometry := r.add("odometry", 10, nil)
	navigator := r.add("navigator", 10, func(t tick) { odometry.Read(t); wheels.Drive(t) })
	eyes := r.add("eyes", 10, nil)
	r.root("late", 10, func(t tick) { navigator.Read(t) })
	r.root("behavior", 10, func(t tick) { navigator.Drive(t); navigator.Read(t); eyes.Read(t) })
	r.expect(100*ms, "eyes behavior odometry navigator late wheels")
	var age time.Duration
	r.root("early", 10, func(t tick) { navigator.Read(t); age = navigator.Age(t) })
	r.expect(100*ms, "early eyes behavior odometry navigator late wheels")
	if age != 100*ms {
		t.Errorf("the earlier reader saw results %v old", age)
	}
}

func TestRule3OrderWhenTheDriverWasAddedFirst(t *testing.T) {
	r := newRig(t)
	var wheels handle
	r.root("driver", 10, func(t tick) { wheels.Drive(t) })
	wheels = r.add("wheels", 10, nil)
	r.expect(300*ms, "driver wheels driver wheels driver wheels")
}

func TestRule3CyclesAreNamed(t *testing.T) {
	for verb, use := range map[string]func(handle, tick) *probe{"reads": handle.Read, "drives": handle.Drive} {
		r := newRig(t)
		var a handle
		c := r.add("c", 10, func(t tick) { use(a, t) })
		b := r.add("b", 10, func(t tick) { use(c, t) })
		a = r.root("a", 10, func(t tick) { use(b, t) })
		r.run(time.Second)
		cycle, ok := errors.AsType[*scheduler.CycleError](c.Status().Fault)
		if !ok || !slices.Equal(cycle.Path, []string{"c", "a", "b", "c"}) || !strings.Contains(cycle.Error(), "a "+verb+" b") {
			t.Errorf("%s: %v", verb, c.Status().Fault)
		}
	}
}

func TestRule4SharedComponentStepsOnceAPeriod(t *testing.T) {
	r := newRig(t)
	shared := r.add("shared", 5, nil)
	onRead := r.add("onRead", 0, nil)
	for range 3 {
		r.root("reader", 50, func(t tick) { shared.Read(t); onRead.Read(t); onRead.Read(t) })
	}
	r.run(time.Second)
	if steps(shared) != 5 || steps(onRead) != 50 {
		t.Errorf("%d and %d steps; want 5 and 50", steps(shared), steps(onRead))
	}
	if name := r.Status()[4].Name; name != "reader#3" {
		t.Errorf("the third reader is called %s", name)
	}
}

func TestRule5RatesMeetForEver(t *testing.T) {
	for _, rates := range [][2]float64{{30, 10}, {1, 1.0 / 3}, {59.94, 29.97}, {7, 0.7}} {
		r := newRig(t)
		fast := r.root("fast", rates[0], nil)
		r.run(1234567 * time.Microsecond) // the moment of activation must not matter
		slow := r.root("slow", rates[1], nil)
		r.clock.Advance(10 * 365 * 24 * time.Hour)
		r.run(time.Minute)
		for _, at := range slow.Peek().times[1:] {
			if _, met := slices.BinarySearch(fast.Peek().times, at); !met {
				t.Fatalf("%v Hz: no common tick at %v", rates, at)
			}
		}
		if got, want := float64(steps(slow)), 60*rates[1]; math.Abs(got-want) > 2 { // the first step lies off the grid
			t.Errorf("%v steps at %v Hz, want %v", got, rates[1], want)
		}
	}
}

func TestRule5BadRates(t *testing.T) {
	for _, hz := range []float64{-1, math.NaN(), math.Inf(1), 1e-9} {
		r := newRig(t)
		r.root("odd", hz, nil)
		if err := r.Run(t.Context(), nil); err == nil || !strings.Contains(err.Error(), "odd") {
			t.Errorf("rate %v: %v", hz, err)
		}
	}
}

func TestRule5GreatestAge(t *testing.T) {
	r := newRig(t)
	silentSince := time.Hour
	sensor := r.add("sensor", 1, func(t tick) { t.Stamp(min(t.Now(), silentSince)) })
	filter := r.add("filter", 1, func(t tick) { sensor.Read(t) })
	var fresh []bool
	r.root("reader", 10, func(t tick) {
		_, ok := filter.ReadWithin(t, 250*ms)
		fresh = append(fresh, ok)
	})
	r.run(time.Second)
	want := []time.Duration{0, 300 * ms, 600 * ms, 900 * ms}
	if !slices.Equal(sensor.Peek().times, want) || slices.Contains(fresh, false) {
		t.Errorf("the sensor stepped at %v; fresh: %v", sensor.Peek().times, fresh)
	}
	silentSince = time.Second
	r.run(400 * ms)
	if got := fresh[10:]; !slices.Equal(got, []bool{true, true, true, false}) {
		t.Errorf("fresh after the sensor fell silent: %v", got)
	}
}

func TestRule6AgeIsThatOfTheOldestSample(t *testing.T) {
	r := newRig(t)
	camera := r.add("camera", 10, func(t tick) { t.Stamp(t.Now() - 70*ms) })
	lidar := r.add("lidar", 10, func(t tick) { t.Stamp(t.Now() - 20*ms) })
	fusion := r.add("fusion", 5, func(t tick) { lidar.Read(t); camera.Read(t) })
	var ages []time.Duration
	r.root("reader", 10, func(t tick) { fusion.Read(t); ages = append(ages, fusion.Age(t)) })
	r.run(300 * ms)
	if !slices.Equal(ages, []time.Duration{70 * ms, 170 * ms, 70 * ms}) {
		t.Errorf("ages %v", ages)
	}
}

func TestRule7SlowStepDelaysWithoutABurst(t *testing.T) {
	r := newRig(t)
	victim := r.root("victim", 10, nil)
	r.root("offender", 1, func(tick) { r.clock.Advance(350 * ms) })
	r.run(time.Second)
	want := []time.Duration{0, 350 * ms, 400 * ms, 500 * ms, 600 * ms, 700 * ms, 800 * ms, 900 * ms}
	if got := victim.Peek().times; !slices.Equal(got, want) {
		t.Errorf("the victim stepped at %v", got)
	}
	r.run(9 * time.Second)
	if log := r.log.String(); strings.Count(log, "\n") != 2 || strings.Count(log, "component=offender took=350ms delayed=[victim]") != 2 {
		t.Errorf("want two warnings that name the offender:\n%s", log)
	}
	if got := r.Status(); got[0].Overruns != 0 || got[1].Overruns != 10 {
		t.Errorf("overruns: %+v", got)
	}
}

func TestRule7TimeGoesToWhoSpentIt(t *testing.T) {
	r := newRig(t)
	inner := r.add("inner", 0, func(tick) { r.clock.Advance(ms) })
	outer := r.root("outer", 10, func(t tick) {
		r.clock.Advance(150 * ms)
		inner.Read(t)
		r.clock.Advance(2 * ms)
	})
	r.run(ms)
	if inner.Status().Busy != ms || outer.Status().Busy != 152*ms || !strings.Contains(r.log.String(), "component=outer") {
		t.Errorf("inner %v, outer %v\n%s", inner.Status().Busy, outer.Status().Busy, &r.log)
	}
}

func TestRule8IdleRunsBeforeTheSuccessor(t *testing.T) {
	r := newRig(t)
	wheels := r.add("wheels", 10, nil)
	first := r.add("first", 10, func(t tick) { wheels.Drive(t).goal = "left" })
	second := r.add("second", 10, func(t tick) { wheels.Drive(t).goal = "right" })
	r.root("behavior", 10, func(t tick) {
		switch t.Now() {
		case 0:
			first.Drive(t)
		case 100 * ms:
			second.Drive(t)
		case 200 * ms:
			wheels.Drive(t).goal = "straight" // while second still holds them
		}
	})
	r.expect(100*ms, "behavior first wheels")
	r.expect(100*ms, "behavior ~first ~wheels second wheels")
	r.expect(100*ms, "~wheels behavior ~second wheels")
	r.expect(200*ms, "behavior ~wheels behavior")
	if got := wheels.Peek().served; !slices.Equal(got, []string{"left", "right", "straight"}) || r.log.Len() > 0 {
		t.Errorf("the wheels served %q\n%s", got, &r.log)
	}
}

func TestRule8ActuatorThatIsOnlyReadStops(t *testing.T) {
	r := newRig(t)
	wheels := r.add("wheels", 10, nil)
	r.root("watcher", 10, func(t tick) { wheels.Read(t) })
	r.root("driver", 10, func(t tick) {
		if t.Now() == 0 {
			wheels.Drive(t).goal = "go"
		}
	})
	r.run(300 * ms)
	if got := wheels.Peek().served; !slices.Equal(got, []string{"go", "", ""}) {
		t.Errorf("the wheels served %q", got)
	}
}

func TestRule8DropRunsHooksAtOnce(t *testing.T) {
	r := newRig(t)
	wheels := r.add("wheels", 10, nil)
	inner := r.add("inner", 10, func(t tick) { wheels.Drive(t) })
	inner.Peek().onIdle = func(t tick) { wheels.Drive(t).goal = "a last word" }
	outer := r.add("outer", 10, func(t tick) { inner.Drive(t) })
	outer.Peek().onIdle = inner.Drop
	r.root("root", 10, func(t tick) {
		outer.Drive(t)
		if t.Now() > 0 {
			outer.Drop(t)
		}
	})
	r.run(100 * ms)
	r.expect(100*ms, "~inner ~wheels ~outer root")
	if goal := wheels.Peek().goal; goal != "" {
		t.Errorf("the wheels kept the goal %q", goal)
	}
}

func TestRule9NewGoalForgetsWorkOnTheOldOne(t *testing.T) {
	r := newRig(t)
	var job scheduler.Job[string]
	var results []string
	r.root("planner", 10, func(t tick) {
		if t.Now() == 0 || t.Now() == 200*ms { // the first result has arrived by then, untaken
			goal := t.Now().String()
			job.Start(t, 150*ms, func(context.Context) string { return goal })
		}
		if result, ok := job.Take(t); ok {
			results = append(results, result)
		}
	})
	r.run(time.Second)
	if !slices.Equal(results, []string{"200ms"}) {
		t.Errorf("results %q", results)
	}
}

func TestRule10HigherPriorityWins(t *testing.T) {
	r := newRig(t)
	wheels := r.add("wheels", 10, nil)
	dodge := r.add("dodge", 5, func(t tick) { wheels.Drive(t).goal = "dodge" }) // inherits its priority
	var overruled []bool
	r.root("cruise", 10, func(t tick) {
		if w := wheels.Drive(t); w.goal == "dodge" {
			r.t.Error("the loser saw the winner's goal")
		} else {
			w.goal = "cruise"
		}
		overruled = append(overruled, wheels.Overruled(t))
	})
	r.root("reflex", 5, func(t tick) {
		if t.Now() == 200*ms {
			dodge.Drive(t)
		}
	}, scheduler.Priority(5))
	r.run(600 * ms)
	if got := wheels.Peek().served; !slices.Equal(got, []string{"cruise", "cruise", "dodge", "dodge", "cruise", "cruise"}) {
		t.Errorf("the wheels served %q", got)
	}
	if want := []bool{false, false, false, true, false, false}; !slices.Equal(overruled, want) {
		t.Errorf("overruled: %v", overruled)
	}
}

func TestRule10TieIsAnErrorAndStops(t *testing.T) {
	r := newRig(t)
	wheels := r.add("wheels", 10, nil)
	faults := map[string]error{}
	for _, name := range []string{"left", "right"} {
		r.root(name, 10, func(t tick) { wheels.Drive(t).goal, faults[name] = name, wheels.Fault(t) })
	}
	r.run(time.Second)
	for name, err := range faults {
		if !errors.As(err, new(*scheduler.TieError)) || !strings.Contains(err.Error(), "right and left") {
			t.Errorf("%s saw %v", name, err)
		}
	}
	if steps(wheels) != 0 || wheels.Peek().goal != "" {
		t.Errorf("the wheels made %d steps, with goal %q", steps(wheels), wheels.Peek().goal)
	}
}

func TestRule11JobTakesItsStatedTime(t *testing.T) {
	r := newRig(t)
	sensor := r.add("sensor", 10, func(t tick) { t.Stamp(t.Now() - 30*ms) })
	var job scheduler.Job[int]
	var arrived time.Duration
	owner := r.root("owner", 10, func(t tick) {
		sensor.Read(t)
		if t.Now() == 0 {
			job.Start(t, 250*ms, func(context.Context) int { time.Sleep(20 * ms); return 7 })
		}
		if result, ok := job.Take(t); ok && result == 7 {
			arrived = t.Now()
		}
	})
	var age time.Duration
	r.root("reader", 10, func(t tick) { owner.Read(t); age = owner.Age(t) })
	r.run(301 * ms)
	if arrived != 300*ms || age != 330*ms || job.Busy() {
		t.Errorf("arrived at %v, aged %v, busy %v", arrived, age, job.Busy())
	}
}

func TestRule11JobIsCancelledWithItsOwner(t *testing.T) {
	r := newRig(t)
	var job scheduler.Job[int]
	stopped := make(chan struct{})
	owner := r.root("owner", 1, func(t tick) {
		job.Start(t, time.Hour, func(ctx context.Context) int { <-ctx.Done(); close(stopped); return 0 })
	})
	r.run(ms)
	owner.SetRoot(false)
	<-stopped
	if job.Busy() {
		t.Error("the job is still busy")
	}
}

func TestRule11PanicInAJobIsTheOwnersFault(t *testing.T) {
	r := newRig(t)
	var job scheduler.Job[int]
	owner := r.root("owner", 10, func(t tick) { job.Start(t, ms, func(context.Context) int { panic("no plan") }) })
	r.run(101 * ms)
	if err := owner.Status().Fault; !errors.As(err, new(*scheduler.PanicError)) {
		t.Errorf("fault %v", err)
	}
}

func TestRule12FaultsAreContained(t *testing.T) {
	for name, fail := range map[string]func(*probe){
		"error": func(p *probe) { p.err = errors.New("boom") },
		"panic": func(*probe) { panic("boom") },
	} {
		r := newRig(t)
		wheels := r.add("wheels", 10, nil)
		var flaky handle
		flaky = r.add("flaky", 10, func(t tick) {
			wheels.Drive(t).goal = "go"
			if flaky.Peek().err = nil; t.Now() == 100*ms {
				fail(flaky.Peek())
			}
		})
		var seen []error
		r.root("slow user", 2, func(t tick) { flaky.Drive(t); seen = append(seen, flaky.Fault(t)) })
		r.run(200 * ms)
		if wheels.Peek().idles != 1 || steps(wheels) != 1 || !strings.Contains(r.log.String(), "component=flaky") {
			t.Errorf("%s: the wheels did not stop, or the log is silent:\n%s", name, &r.log)
		}
		r.run(time.Second)
		if seen[0] != nil || seen[1] == nil || !strings.Contains(seen[1].Error(), "boom") || seen[2] != nil {
			t.Errorf("%s: the user saw %v", name, seen)
		}
	}
}

func TestRule12MisusedHandles(t *testing.T) {
	for want, h := range map[string]handle{"never set": {}, "another scheduler": newRig(t).add("other", 1, nil)} {
		r := newRig(t)
		user := r.root("user", 1, func(t tick) { h.Read(t) })
		r.run(ms)
		if err := user.Status().Fault; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestRule12CancellingRunsEveryIdleHook(t *testing.T) {
	r := newRig(t)
	ctx, cancel := context.WithCancel(t.Context())
	wheels := r.add("wheels", 10, nil)
	r.root("root", 10, func(t tick) { wheels.Drive(t); cancel() }).Peek().onIdle = func(tick) { panic("bad hook") }
	if err := r.Run(ctx, nil); !errors.Is(err, context.Canceled) || wheels.Peek().idles != 1 {
		t.Errorf("%v; events %v", err, r.events)
	}
}

type hanging struct{ cancel, wait func() }

func (h *hanging) Step(tick) error { h.cancel(); h.wait(); return nil }

func TestRule12HungStepCannotKeepTheMotorsOn(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	halted := false
	s := scheduler.New(scheduler.Config{Halt: func() { halted = true }, Grace: 10 * ms})
	scheduler.Add(s, "hanging", &hanging{cancel, func() { <-t.Context().Done() }}, scheduler.Rate(1)).SetRoot(true)
	if err := s.Run(ctx, nil); !halted || !errors.Is(err, context.Canceled) || !strings.Contains(err.Error(), "(*hanging).Step") {
		t.Errorf("halted %v: %v", halted, err)
	}
}

func TestRule13WallClockNeverRunsEarly(t *testing.T) {
	r := newRig(t)
	clock := scheduler.NewWallClock()
	r.Scheduler = scheduler.New(scheduler.Config{Clock: clock, Log: quiet})
	var job scheduler.Job[int]
	arrived := false
	root := r.root("root", 200, func(t tick) {
		if _, ok := job.Take(t); ok {
			arrived = true
		} else if !job.Busy() {
			job.Start(t, time.Hour, func(context.Context) int { return 0 }) // the cost is only simulated
		}
	})
	if err := r.Run(t.Context(), func() bool { return steps(root) >= 20 && arrived }); err != nil {
		t.Fatal(err)
	}
	times := root.Peek().times
	for i := 1; i < len(times); i++ {
		if (times[i]-times[0])/(5*ms) <= (times[i-1]-times[0])/(5*ms) {
			t.Fatalf("two steps in one period: %v", times)
		}
	}
}

func TestRule13WaitingCanBeInterrupted(t *testing.T) {
	for _, clock := range []scheduler.Clock{scheduler.NewWallClock(), new(scheduler.VirtualClock)} {
		s := scheduler.New(scheduler.Config{Clock: clock})
		ctx, cancel := context.WithCancel(t.Context())
		time.AfterFunc(5*ms, func() { s.Post(cancel) })
		if err := s.Run(ctx, nil); !errors.Is(err, context.Canceled) {
			t.Errorf("%T: %v", clock, err)
		}
	}
}

func TestRule6NoResultsAreNeverFresh(t *testing.T) {
	r := newRig(t)
	broken := r.add("broken", 10, func(tick) { panic("no sample") })
	filter := r.add("filter", 10, func(t tick) { broken.Read(t) })
	fresh := true
	r.root("reader", 10, func(t tick) { _, fresh = filter.ReadWithin(t, time.Hour) })
	if r.run(time.Second); fresh {
		t.Error("what was made from nothing is fresh")
	}
}

func TestRule8ActuatorHasTheLastWordAtShutdown(t *testing.T) {
	r := newRig(t)
	wheels := r.add("wheels", 10, nil)
	r.root("driver", 10, func(t tick) { wheels.Drive(t) })
	r.root("reader", 10, func(t tick) { wheels.Read(t) })
	r.run(100 * ms)
	r.events = nil
	if r.Shutdown(); strings.Join(r.events, " ") != "~reader ~driver ~wheels" {
		t.Error(r.events)
	}
}

func TestRule11CancellingDoesNotWaitForAJob(t *testing.T) {
	r := newRig(t)
	ctx, cancel := context.WithCancel(t.Context())
	var job scheduler.Job[int]
	owner := r.root("owner", 10, func(t tick) {
		job.Start(t, ms, func(ctx context.Context) int { time.Sleep(5 * ms); cancel(); <-ctx.Done(); return 0 })
	})
	if err := r.Run(ctx, nil); err != ctx.Err() || owner.Peek().idles != 1 { //nolint:errorlint // not the error of a stuck step
		t.Errorf("%v, with %d idle hooks", err, owner.Peek().idles)
	}
}

func TestRule11PanicOfAnAbandonedJobIsForgotten(t *testing.T) {
	r := newRig(t)
	var job scheduler.Job[int]
	owner := r.add("owner", 2, func(t tick) {
		if t.Now() == 0 {
			job.Start(t, ms, func(context.Context) int { panic("the old goal") })
		}
	})
	r.root("driver", 10, func(t tick) {
		if owner.Drive(t); t.Now() == 200*ms {
			job.Cancel() // as a modulation does
		}
	})
	if r.run(time.Second); owner.Status().Faults != 0 {
		t.Error(r.log.String())
	}
}

func TestRule12FaultedWinnerDoesNotHandOverToTheLoser(t *testing.T) {
	r := newRig(t)
	wheels := r.add("wheels", 10, nil)
	brake := r.add("brake", 10, func(t tick) { wheels.Drive(t).goal = "stop" })
	r.root("cruise", 10, func(t tick) { wheels.Drive(t).goal = "go" })
	guard := r.root("guard", 10, func(t tick) {
		if t.Now() >= 100*ms && t.Now() < 400*ms {
			panic("broken")
		} else if t.Now() == 0 {
			brake.Drive(t)
		}
	}, scheduler.Priority(9))
	r.run(600 * ms)
	if got := wheels.Peek().served; !slices.Equal(got, []string{"stop", "", "", "", "go", "go"}) || guard.Status().Faults != 3 {
		t.Errorf("the wheels served %q", got)
	}
}

func TestRule11JobsInARowDoNotAgeEachOther(t *testing.T) {
	r := newRig(t)
	var job scheduler.Job[int]
	owner := r.add("owner", 10, func(t tick) {
		job.Take(t)
		job.Start(t, ms, func(context.Context) int { return 0 })
	})
	var age time.Duration
	r.root("reader", 10, func(t tick) { owner.Read(t); age = owner.Age(t) })
	if r.run(time.Second); age != 100*ms {
		t.Errorf("age %v", age)
	}
}
