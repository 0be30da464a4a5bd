package web

import (
	"context"
	"io"
	"net/http"
	"net/url"
	"strings"
	"testing"
)

func listen(t *testing.T, address string) (*Server, *url.URL) {
	t.Helper()
	routes := http.NewServeMux()
	Handle(routes, "length", func(_ context.Context, text string) (int, error) { return len(text), nil })
	s, err := Listen(address, routes)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.Close() })
	page, err := url.Parse(s.URL())
	if err != nil {
		t.Fatal(err)
	}
	return s, page
}

func TestListensOnLoopbackWithANewToken(t *testing.T) {
	tokens := map[string]bool{}
	for _, address := range []string{"", ":0"} {
		s, page := listen(t, address)
		if !s.Local() || page.Hostname() != "127.0.0.1" || len(page.Path) < 24 || tokens[page.Path] {
			t.Errorf("%q listens at %s", address, page)
		}
		tokens[page.Path] = true
	}
	if _, err := Listen("8080", http.NotFoundHandler()); err == nil || !strings.Contains(err.Error(), "HOST:PORT") {
		t.Error(err)
	}
}

func TestGuards(t *testing.T) {
	_, page := listen(t, "")
	other, _ := listen(t, "")
	oversized := `"` + strings.Repeat("x", MaxRequest) + `"`
	for name, c := range map[string]struct {
		change func(*http.Request)
		want   int
	}{
		"the page's own":   {func(r *http.Request) { r.Header.Set("Origin", "http://"+page.Host) }, 200},
		"through a tunnel": {func(r *http.Request) { r.Host = "localhost:9"; r.Header.Set("Origin", "http://localhost:9") }, 200},
		"foreign host":     {func(r *http.Request) { r.Host = "rebound.example:" + page.Port() }, 403},
		"host with prefix": {func(r *http.Request) { r.Host = "localhost.example" }, 403},
		"foreign origin":   {func(r *http.Request) { r.Header.Set("Origin", "http://site.example") }, 403},
		"other port":       {func(r *http.Request) { r.Header.Set("Origin", "http://127.0.0.1:9") }, 403},
		"opaque origin":    {func(r *http.Request) { r.Header.Set("Origin", "null") }, 403},
		"no token":         {func(r *http.Request) { r.URL.Path = "/api/length" }, 403},
		"page, no token":   {func(r *http.Request) { r.Method, r.URL.Path = "GET", "/" }, 403},
		"another's token":  {func(r *http.Request) { r.URL.Path = "/" + other.token + "/api/length" }, 403},
		"by a link":        {func(r *http.Request) { r.Method = "GET" }, 405},
		"large, announced": {func(r *http.Request) {
			r.Header.Set("Expect", "100-continue")
			r.Body, r.ContentLength = io.NopCloser(strings.NewReader(oversized)), int64(len(oversized))
		}, 413},
		"large, in chunks": {func(r *http.Request) { r.Body, r.ContentLength = io.NopCloser(strings.NewReader(oversized)), -1 }, 413},
	} {
		request, _ := http.NewRequestWithContext(t.Context(), "POST", page.String()+"api/length", strings.NewReader(`"abc"`))
		c.change(request)
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(name, err)
		}
		_ = response.Body.Close()
		if policy := response.Header.Get("Content-Security-Policy"); response.StatusCode != c.want || !strings.Contains(policy, "default-src 'self'") {
			t.Errorf("%s: status %d, want %d; policy %q", name, response.StatusCode, c.want, policy)
		}
	}
}
