package studio

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/http/httputil"
	"net/url"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/tactus-robotics/tactus/tools/studio/internal/show"
)

// A stage holds the one run that the studio shows, and passes the page's requests on to its view.
type stage struct {
	changing sync.Mutex // held while one run gives way to the next
	closed   bool
	end      func() // the present run, and waits for it

	mutex    sync.Mutex
	view     *url.URL
	messages *transcript
}

// A performer shows a run until ctx is cancelled, and prints the address of its view.
type performer func(ctx context.Context, out io.Writer) error

// start ends the present run, and returns once the next one can be watched.
func (s *stage) start(ctx context.Context, perform performer) error {
	s.changing.Lock()
	defer s.changing.Unlock()
	s.endRun()
	runCtx, cancel := context.WithCancel(context.Background())
	if s.closed {
		cancel()
	}
	messages, done := &transcript{announced: make(chan string, 1)}, make(chan struct{})
	s.set(nil, messages)
	s.end = func() { cancel(); <-done }
	go func() {
		defer close(done)
		if err := perform(runCtx, messages); err != nil && !errors.As(err, new(*exec.ExitError)) {
			_, _ = io.WriteString(messages, err.Error()) // a transcript takes everything
		}
	}()
	select {
	case address := <-messages.announced:
		view, err := url.Parse(address)
		s.set(view, messages)
		return err
	case <-done:
		return errors.New("the behavior did not start:\n" + messages.String())
	case <-ctx.Done():
		s.endRun()
		return ctx.Err()
	}
}

func (s *stage) endRun() {
	if s.end != nil {
		s.end()
	}
	s.end = nil
}

func (s *stage) close() {
	s.changing.Lock()
	defer s.changing.Unlock()
	s.closed = true
	s.endRun()
}

func (s *stage) set(view *url.URL, messages *transcript) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.view, s.messages = view, messages
}

func (s *stage) get() (*url.URL, *transcript) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.view, s.messages
}

// output is the end of what the run has printed.
func (s *stage) output() string {
	if _, messages := s.get(); messages != nil {
		return messages.String()
	}
	return ""
}

func (s *stage) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	gone := func(w http.ResponseWriter, _ *http.Request, _ error) {
		http.Error(w, `{"error": "no behavior is running"}`, http.StatusNotFound)
	}
	view, _ := s.get()
	if view == nil {
		gone(w, r, nil)
		return
	}
	proxy := httputil.ReverseProxy{ErrorHandler: gone, Transport: direct, Rewrite: func(r *httputil.ProxyRequest) {
		r.SetURL(view)
		r.Out.Header.Del("Origin") // it has been checked, and is not the view's own
	}}
	proxy.ServeHTTP(w, r)
}

// direct uses no proxy, whatever the environment says.
var direct = &http.Transport{IdleConnTimeout: 10 * time.Second}

// runProgram runs what the studio has built, in a folder, until ctx is cancelled.
func runProgram(ctx context.Context, path, dir string, settings show.Settings, out io.Writer) error {
	cmd := exec.CommandContext(ctx, path)
	in, err := cmd.StdinPipe()
	if err != nil {
		return err
	}
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, out, out
	cmd.Cancel, cmd.WaitDelay = in.Close, 3*time.Second // it is killed only if it does not end by itself
	if err := cmd.Start(); err != nil {
		return err
	}
	_ = json.NewEncoder(in).Encode(settings) // a program that has died says why in its output
	return cmd.Wait()
}

// A transcript keeps the end of a run's output, and picks out the address of its view.
type transcript struct {
	announced chan string
	mutex     sync.Mutex
	text      []byte
	found     bool
}

var announcement = regexp.MustCompile(`(?m)^` + show.Announcement + `(http://127\.0\.0\.1:\S+)\r?\n`)

func (t *transcript) Write(data []byte) (int, error) {
	const longest = 64 << 10
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.text = append(t.text, data...)
	if match := announcement.FindSubmatch(t.text); match != nil && !t.found {
		t.announced <- string(match[1])
		t.text, t.found = bytes.Replace(t.text, match[0], nil, 1), true
	}
	t.text = t.text[max(0, len(t.text)-longest):]
	return len(data), nil
}

func (t *transcript) String() string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return strings.TrimSpace(string(t.text))
}
