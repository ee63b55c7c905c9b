package server

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/text/rowtext"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/journey"
)

// endpoint returns what to send as JSON.
type endpoint func(*call) (any, error)

var routes = func() map[string]endpoint {
	all := map[string]endpoint{
		"/api/info": info, "/api/labels": findLabels, "/api/vertex": vertex, "/api/graph": drawing, "/api/activity": activity,
		"/api/reach": reach, "/api/path": path, "/api/series": series,
	}
	for _, op := range request.Ops {
		all["/api/"+string(op)] = func(c *call) (any, error) { return query(c, op) }
	}
	return all
}()

// call is one request to the API. Its parameters are read as flags, which gives
// them the meaning that they have on the command line.
type call struct {
	ctx   context.Context
	ix    *edition
	file  string
	query string
	flags *pflag.FlagSet
	// labelErr is the first failure to read a label. It fails the whole call,
	// which spares each row a check.
	labelErr error
}

func (s *Server) call(w http.ResponseWriter, r *http.Request, answer endpoint) {
	if body, err := s.work(r, answer); err != nil {
		s.fail(w, err)
	} else {
		send(w, http.StatusOK, body)
	}
}

// work returns before anything is sent, so that a slow client holds no worker.
func (s *Server) work(r *http.Request, answer endpoint) ([]byte, error) {
	ctx, cancel := context.WithTimeout(r.Context(), s.Timeout)
	defer cancel()
	select {
	case s.workers <- struct{}{}:
		defer func() { <-s.workers }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	ix, err := s.source.acquire()
	if err != nil {
		return nil, err
	}
	defer s.source.release(ix)
	c := &call{ctx: ctx, ix: ix, file: s.source.path, query: r.URL.RawQuery, flags: pflag.NewFlagSet("", pflag.ContinueOnError)}
	value, err := answer(c)
	if err = cmp.Or(err, c.labelErr); err != nil {
		return nil, err
	}
	return json.Marshal(value)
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
	case isUsage, errors.Is(err, tgcsa.ErrOptions), errors.Is(err, tgcsa.ErrWindow), errors.Is(err, journey.ErrNoLatest):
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
	send(w, status, fmt.Appendf(nil, `{"error":%s}`, jsonText(err.Error())))
}

// parse sets the flags that the endpoint has registered. A misspelt parameter is
// an error, since ignoring it would answer another question.
func (c *call) parse(required ...string) error {
	values, err := url.ParseQuery(c.query)
	if err != nil {
		return request.Usagef("unreadable parameters: %w", err)
	}
	for _, name := range required {
		if !values.Has(name) {
			return request.Usagef("the parameter %q is missing", name)
		}
	}
	for name, given := range values {
		flag := c.flags.Lookup(name)
		switch {
		case flag == nil:
			return request.Usagef("unknown parameter %q", name)
		case len(given) > 1:
			return request.Usagef("the parameter %q is given %d times", name, len(given))
		}
		if err := flag.Value.Set(cmp.Or(given[0], flag.NoOptDefVal)); err != nil {
			return request.Usagef("the parameter %q cannot be %q: %w", name, given[0], err)
		}
	}
	return nil
}

// bounded is a whole-number parameter with a range.
type bounded struct{ value, least, most int64 }

func (b *bounded) String() string { return strconv.FormatInt(b.value, 10) }
func (b *bounded) Type() string   { return "N" }

func (b *bounded) Set(text string) (err error) {
	if b.value, err = strconv.ParseInt(text, 10, 64); err != nil || b.value < b.least || b.value > b.most {
		return fmt.Errorf("give a whole number from %d to %d", b.least, b.most)
	}
	return nil
}

func (c *call) number(name string, standard, least, most int64) *int64 {
	b := &bounded{standard, least, most}
	c.flags.Var(b, name, "")
	return &b.value
}

// labelParameter takes a label in the form that answers give it.
type labelParameter struct{ request.Text }

func (l *labelParameter) Set(text string) error {
	return l.Text.Set(string(rowtext.Unescape([]byte(text))))
}

func (c *call) labelParameter(name string) *request.Text {
	l := new(labelParameter)
	c.flags.Var(l, name, "")
	return &l.Text
}

// jsonText keeps bytes that are not UTF-8, which encoding/json would replace.
func jsonText(text string) json.RawMessage { return rowtext.AppendJSON(nil, []byte(text)) }

func (c *call) label(v tgcsa.Vertex) json.RawMessage {
	label, err := c.ix.Label(v)
	c.labelErr = cmp.Or(c.labelErr, err)
	return jsonText(label)
}

func (c *call) time(tick int64) string { return c.ix.Clock().Format(tick) }

func (c *call) contact(contact tgcsa.Contact) any {
	row := []any{c.label(contact.Source), c.label(contact.Target), c.time(contact.Start), nil}
	if contact.End != tgcsa.Forever {
		row[3] = c.time(contact.End)
	}
	return row
}
