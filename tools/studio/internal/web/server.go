// Package web serves the studio's page and an API to the one person who was given its address.
//
// The API can run code and move a robot. So every path starts with a token that is made at launch,
// and a request that another site's page has caused, or that names a foreign host, is refused.
package web

import (
	"cmp"
	"crypto/rand"
	"crypto/subtle"
	"fmt"
	"mime"
	"net"
	"net/http"
	"net/netip"
	"os"
	"path"
	"strings"
	"time"

	"github.com/tactus-robotics/tactus/tools/studio/internal/page"
)

// MaxRequest bounds a request's body, in bytes. A spec of 2,000 states takes a twentieth of it.
const MaxRequest = 32 << 20

// A Server is listening.
type Server struct {
	http  *http.Server
	url   string
	token string
	names []string // of this machine, by which it may be asked for
	local bool     // it listens on loopback only
}

// Listen serves the page, and api for all paths that start with /api/. An address without a host,
// such as :8080, is on loopback, and an empty one also picks a free port.
func Listen(address string, api http.Handler) (*Server, error) {
	host, port, err := net.SplitHostPort(cmp.Or(address, ":0"))
	if err != nil {
		return nil, fmt.Errorf("cannot listen on %q; write it as HOST:PORT or :PORT", address)
	}
	host = cmp.Or(host, "127.0.0.1")
	listener, err := net.Listen("tcp", net.JoinHostPort(host, port))
	if err != nil {
		return nil, fmt.Errorf("%w; choose another address, or port 0 for any that is free", err)
	}
	bound := listener.Addr().(*net.TCPAddr)
	s := &Server{token: rand.Text(), names: []string{"localhost", host}, local: bound.IP.IsLoopback()}
	if own, err := os.Hostname(); err == nil && !s.local {
		if s.names = append(s.names, own, own+".local"); bound.IP.IsUnspecified() {
			host = own
		}
	}
	s.url = fmt.Sprintf("http://%s/%s/", net.JoinHostPort(host, fmt.Sprint(bound.Port)), s.token)

	routes := http.NewServeMux()
	routes.Handle("/api/", api)
	routes.HandleFunc("/", servePage)
	s.http = &http.Server{Handler: s.guard(routes), ReadHeaderTimeout: 10 * time.Second, MaxHeaderBytes: 64 << 10}
	go func() { _ = s.http.Serve(listener) }() // it returns when closed
	return s, nil
}

// URL is the page's address, with the token.
func (s *Server) URL() string { return s.url }

// Local reports whether only this machine can connect.
func (s *Server) Local() bool { return s.local }

// Close stops listening, and ends the requests that are under way.
func (s *Server) Close() error { return s.http.Close() }

// types are stated, since Windows takes those that Go would use from its registry.
var types = map[string]string{".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}

func servePage(w http.ResponseWriter, r *http.Request) {
	if kind, known := types[path.Ext(r.URL.Path)]; known {
		w.Header().Set("Content-Type", mime.FormatMediaType(kind, map[string]string{"charset": "utf-8"}))
	}
	http.FileServerFS(page.Files).ServeHTTP(w, r)
}

func (s *Server) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'")
		header.Set("Referrer-Policy", "same-origin") // the token is in the address
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Cache-Control", "no-store")

		token, _, slash := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
		switch origin := r.Header.Get("Origin"); {
		case !s.isOwn(r.Host):
			http.Error(w, "This is not the host that was asked for. Open the address that tactus printed.", http.StatusForbidden)
		case origin != "" && origin != "http://"+r.Host:
			http.Error(w, "Requests from other sites are refused.", http.StatusForbidden)
		case subtle.ConstantTimeCompare([]byte(token), []byte(s.token)) != 1:
			http.Error(w, "The token is missing or out of date. Open the whole address that tactus printed.", http.StatusForbidden)
		case !slash:
			http.Redirect(w, r, "/"+s.token+"/", http.StatusFound)
		case r.ContentLength > MaxRequest:
			fail(w, &http.MaxBytesError{Limit: MaxRequest})
		default:
			http.StripPrefix("/"+s.token, http.MaxBytesHandler(next, MaxRequest)).ServeHTTP(w, r)
		}
	})
}

// isOwn reports whether a Host header means this machine. A foreign name that resolves to it is how
// another site would get at the API. The port is not checked, since a tunnel changes it.
func (s *Server) isOwn(host string) bool {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	if address, err := netip.ParseAddr(strings.Trim(host, "[]")); err == nil {
		return address.IsLoopback() || !s.local
	}
	for _, name := range s.names {
		if strings.EqualFold(host, name) {
			return true
		}
	}
	return false
}
