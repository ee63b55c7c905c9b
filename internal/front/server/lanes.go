package server

import (
	"runtime"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// lane has a place for each request at work, so that memory follows the machine
// and not the number of clients.
type lane chan struct{}

// lanes keeps requests apart by their cost, so that a cheap one never waits for a
// place that a heavy one holds.
type lanes struct {
	local lane // about a few vertices, or about no contacts at all
	small lane // over a window of at most smallWindow contacts
	large lane
}

// smallWindow is a variable so that tests can have large windows.
var smallWindow int64 = 1 << 18

func newLanes() lanes {
	cores := runtime.GOMAXPROCS(0)
	// A large request may use every core, so more places would only crowd out the other lanes.
	return lanes{local: make(lane, max(8, 2*cores)), small: make(lane, max(8, 2*cores)), large: make(lane, max(4, cores/2))}
}

// enter waits for a place in the lane that suits the parsed request.
func (c *call) enter() error {
	chosen, err := c.chooseLane()
	if err != nil {
		return err
	}
	select {
	case chosen <- struct{}{}:
		c.lane = chosen
		return nil
	case <-c.ctx.Done():
		return c.ctx.Err()
	}
}

func (c *call) leave() {
	if c.lane != nil {
		<-c.lane
		c.lane = nil
	}
}

// mustRead is for a call that hoped to do with counts. It takes its turn again.
func (c *call) mustRead() error {
	c.onlyCounts = false
	c.leave()
	return c.enter()
}

func (c *call) chooseLane() (lane, error) {
	lanes := &c.server.lanes
	switch {
	case c.asked.Op == request.Describe || c.asked.Local():
		return lanes.local, nil
	case c.ix.Len() <= smallWindow:
		return lanes.small, nil
	}
	selection, err := c.wholeWindow()
	if err != nil {
		return nil, err
	}
	contacts, known, err := selection.QuickCount()
	if known && (contacts <= smallWindow || c.onlyCounts || contacts > c.most) {
		return lanes.small, err
	}
	return lanes.large, err
}

// wholeWindow selects by the time parameters alone.
func (c *call) wholeWindow() (*tgcsa.Selection, error) {
	window, err := c.asked.When.Window(c.clock)
	if err != nil {
		return nil, err
	}
	return c.ix.Select(window)
}
