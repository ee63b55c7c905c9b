package server

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/text/rowtext"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/journey"
	"github.com/tgcsa/tgcsa/tgcsa/motif"
	"github.com/tgcsa/tgcsa/tgcsa/total"
)

// refusals are the errors of a question that this index cannot answer.
var refusals = []error{
	tgcsa.ErrOptions, tgcsa.ErrWindow, tgcsa.ErrUnknownColumn,
	journey.ErrNoLatest, journey.ErrTooManyRounds,
	total.ErrMemory,
	motif.ErrUndirected, motif.ErrMemory,
}

func send(w http.ResponseWriter, status int, body []byte) {
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Content-Length", strconv.Itoa(len(body)+1))
	w.WriteHeader(status)
	_, _ = w.Write(append(body, '\n')) // a client that has left needs no answer
}

type statusError struct {
	error
	status int
}

func statusf(status int, format string, args ...any) error {
	return statusError{fmt.Errorf(format, args...), status}
}

func (s *Server) fail(w http.ResponseWriter, err error) {
	status := http.StatusInternalServerError
	known, isKnown := errors.AsType[statusError](err)
	_, isUsage := errors.AsType[request.UsageError](err)
	switch {
	case isKnown:
		status = known.status
	case isUsage, slices.ContainsFunc(refusals, func(refusal error) bool { return errors.Is(err, refusal) }):
		status = http.StatusBadRequest
	case errors.Is(err, tgcsa.ErrUnknownVertex):
		status = http.StatusNotFound
	case errors.Is(err, context.DeadlineExceeded):
		status, err = http.StatusServiceUnavailable, fmt.Errorf("no answer within %v: ask for less, or serve with a longer --timeout", s.Timeout)
	case errors.Is(err, context.Canceled), errors.Is(err, tgcsa.ErrClosed):
		status = http.StatusServiceUnavailable
	default:
		s.Log.Print(rowtext.Terminal(err.Error()))
	}
	send(w, status, fmt.Appendf(nil, `{"error":%s}`, jsonText(request.Explain(err).Error())))
}

// jsonText keeps bytes that are not UTF-8, which encoding/json would replace.
func jsonText(text string) json.RawMessage { return rowtext.AppendJSON(nil, []byte(text)) }
