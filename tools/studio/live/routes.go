package live

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"

	"github.com/tactus-robotics/tactus/tools/studio/internal/web"
)

func (v *View) routes() http.Handler {
	routes := http.NewServeMux()
	web.Handle(routes, "hello", func(context.Context, web.None) (map[string]bool, error) {
		return map[string]bool{"editor": false, "live": true}, nil
	})
	web.Handle(routes, "live/command", v.command)
	web.Handle(routes, "live/seek", func(_ context.Context, at struct{ Time float64 }) (update, error) {
		return v.feed.at(max(at.Time, 0)), nil
	})
	routes.HandleFunc("GET /api/live/feed", v.stream)
	return routes
}

var errEnded = errors.New("the run has ended")

// command hands a command to the scheduler's thread. An emergency stop does not wait for that.
func (v *View) command(ctx context.Context, c command) (none web.None, err error) {
	answer := make(chan error, 1)
	order := func() { answer <- v.obey(c) }
	if c.Do == "stop" {
		v.stopped.Store(true)
		v.haltActuators()
		order = func() {} // to end a pause
		answer <- nil
	}
	attached := v.feed.begun()
	if attached != nil && attached.Recorded {
		return none, errors.New("a recorded run cannot be steered")
	}
	select {
	case v.orders <- order:
	default:
		if c.Do != "stop" {
			return none, errors.New("the scheduler is not taking commands; a step may be stuck")
		}
	}
	if attached != nil {
		v.clock.Wake()
	}
	select {
	case err = <-answer:
	case <-v.ended:
		if c.Do != "stop" && len(answer) == 0 {
			err = errEnded
		}
	case <-ctx.Done():
	case <-time.After(5 * time.Second):
		err = errors.New("the command is waiting for a step to return")
	}
	return none, err
}

// stream sends an update each time that the page has asked for one, so that a slow page gets fewer
// frames instead of older ones.
func (v *View) stream(w http.ResponseWriter, r *http.Request) {
	socket, err := websocket.Accept(w, r, nil)
	if err != nil {
		return // Accept has answered
	}
	defer v.feed.join()()
	defer socket.CloseNow() //nolint:errcheck // there is nobody to tell
	ctx, cancel := context.WithCancel(r.Context())
	defer cancel()
	wanted := make(chan struct{}, 1)
	go func() {
		defer cancel()
		for socket.SetReadLimit(64); ; {
			if _, _, err := socket.Read(ctx); err != nil {
				return
			}
			select {
			case wanted <- struct{}{}:
			default:
			}
		}
	}()
	for c := new(cursor); v.send(ctx, socket, c); {
		select {
		case <-wanted:
		case <-v.ended: // a page in the background asks rarely, and must yet get the last frame
		case <-ctx.Done():
		}
	}
	_ = socket.Close(websocket.StatusNormalClosure, "")
}

// send waits for news and sends it. It reports whether there may be more.
func (v *View) send(ctx context.Context, socket *websocket.Conn, c *cursor) bool {
	for {
		u, news := v.feed.next(c)
		if u != nil {
			ctx, cancel := context.WithTimeout(ctx, 30*time.Second)
			defer cancel()
			return wsjson.Write(ctx, socket, u) == nil
		}
		if news == nil {
			return false
		}
		select {
		case <-news:
		case <-ctx.Done():
			return false
		}
	}
}
