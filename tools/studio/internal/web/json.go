package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
)

// None is the request or the answer of a call that needs none.
type None struct{}

// A Refusal is an error with its own status. All others are bad requests.
type Refusal struct {
	Status int
	Reason string
}

func (r *Refusal) Error() string { return r.Reason }

// Handle makes a function answer POST /api/name, with JSON both ways. An error is {"error": text}.
func Handle[In, Out any](routes *http.ServeMux, name string, answer func(context.Context, In) (Out, error)) {
	routes.HandleFunc("POST /api/"+name, func(w http.ResponseWriter, r *http.Request) {
		var in In
		if err := json.NewDecoder(r.Body).Decode(&in); err != nil {
			fail(w, fmt.Errorf("cannot read the request: %w", err))
		} else if out, err := answer(r.Context(), in); err != nil {
			fail(w, err)
		} else {
			reply(w, http.StatusOK, out)
		}
	})
}

func fail(w http.ResponseWriter, err error) {
	status := http.StatusBadRequest
	if refusal, ok := errors.AsType[*Refusal](err); ok {
		status = refusal.Status
	} else if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		status, err = http.StatusRequestEntityTooLarge, fmt.Errorf("the request is larger than %d MB", MaxRequest>>20)
	}
	reply(w, status, map[string]string{"error": err.Error()})
}

func reply(w http.ResponseWriter, status int, value any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(value) // it fails only if the browser has gone
}
