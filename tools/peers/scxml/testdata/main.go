// This program is built beside the generated machines, and a file that lists them. It reads scripts
// as JSON, and prints the state of each machine at its start and after each of its script's moves.
package main

import (
	"encoding/json"
	"log"
	"os"
	"time"

	"github.com/tactus-robotics/tactus/scheduler"
)

// settling is the time in which a machine takes an event and all that follows from it.
const settling = 3 * time.Second

type generated interface {
	Send(event string)
	State() string
	Outcome() string
}

type script struct {
	Machine string
	Moves   []struct {
		Event string
		Wait  time.Duration // ms, before the event
	}
}

func rooted[T any](h scheduler.Handle[T]) generated {
	h.SetRoot(true)
	return any(h.Peek()).(generated)
}

func main() {
	var scripts []script
	must(json.NewDecoder(os.Stdin).Decode(&scripts))
	states := make([][]string, len(scripts))
	for i, script := range scripts {
		s := scheduler.New(scheduler.Config{})
		m := machines[script.Machine](s)
		settle := func() {
			must(s.RunFor(settling))
			states[i] = append(states[i], m.State()+m.Outcome())
		}
		settle()
		for _, move := range script.Moves {
			must(s.RunFor(move.Wait * time.Millisecond))
			m.Send(move.Event)
			settle()
		}
	}
	must(json.NewEncoder(os.Stdout).Encode(states))
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
