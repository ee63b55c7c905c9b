package server

import (
	"cmp"
	"context"
	"encoding/json"
	"math"
	"net/http"
	"net/url"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// endpoint returns what to send as JSON. It reads its parameters with
// [call.parse], which also waits for its turn to work.
type endpoint func(*call) (any, error)

var routes = func() map[string]endpoint {
	all := map[string]endpoint{
		"/api/info": info, "/api/labels": findLabels, "/api/vertex": vertex, "/api/graph": drawing, "/api/activity": activity,
	}
	for _, op := range request.Questions {
		all["/api/"+string(op)] = func(c *call) (any, error) { return question(c, op) }
	}
	return all
}()

// call is one request to the API.
type call struct {
	ctx        context.Context
	server     *Server
	ix         *edition
	parameters url.Values // those that have not been taken yet
	lane       lane       // nil until the call has its turn
	most       int64      // the call is skipped if its window has more contacts
	onlyCounts bool       // it expects to read no contact, however large its window

	// Once parsed:
	asked request.Request
	clock tgcsa.Clock

	// err is the first bad parameter, or failure to read a label. It fails the
	// whole call, which spares each of those a check.
	err error
}

func (s *Server) call(w http.ResponseWriter, r *http.Request, answer endpoint) {
	body, err := s.work(r, answer)
	if err != nil {
		s.fail(w, err)
		return
	}
	send(w, http.StatusOK, body)
}

// work returns before anything is sent, so that a slow client holds no place in a lane.
func (s *Server) work(r *http.Request, answer endpoint) ([]byte, error) {
	ctx, cancel := context.WithTimeout(r.Context(), s.Timeout)
	defer cancel()
	parameters, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return nil, request.Usagef("unreadable parameters: %w", err)
	}
	ix, err := s.source.acquire()
	if err != nil {
		return nil, err
	}
	defer s.source.release(ix)
	c := &call{ctx: ctx, server: s, ix: ix, parameters: parameters, most: math.MaxInt64}
	defer c.leave()
	value, err := answer(c)
	if err := cmp.Or(err, c.err); err != nil {
		return nil, err
	}
	return json.Marshal(value)
}

func (c *call) label(v tgcsa.Vertex) json.RawMessage {
	label, err := c.ix.Label(v)
	c.err = cmp.Or(c.err, err)
	return jsonText(label)
}

// question answers what the command line can ask.
func question(c *call, op request.Op) (any, error) {
	wanted := c.page()
	if err := c.parse(op, op); err != nil {
		return nil, err
	}
	c.asked.Page = &wanted
	answerer := request.Answerer{Index: c.ix.Index, Memory: c.server.Memory / int64(cap(c.server.lanes.large)), TempDir: c.server.TempDir}
	rows := newPageRows()
	total, err := answerer.Answer(c.ctx, &c.asked, rows)
	switch {
	case err != nil:
		return nil, err
	case op == request.Edge:
		return map[string]bool{"found": total > 0}, nil
	}
	listed := rows.End()
	return newPage(wanted, total, listed, rows.Text), nil
}
