package server

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/text/rowtext"
)

// repeatable lists the parameters whose values add up.
var repeatable = []string{"where", "by", "of"}

// take removes a parameter that may be given once.
func (c *call) take(name string) (text request.Text) {
	given := c.parameters[name]
	delete(c.parameters, name)
	if len(given) > 1 {
		c.refuse("the parameter %q is given %d times", name, len(given))
	}
	if len(given) > 0 {
		text.Set(given[0])
	}
	return text
}

func (c *call) refuse(format string, args ...any) {
	c.err = cmp.Or(c.err, request.Usagef(format, args...))
}

// number takes a whole number in a range.
func (c *call) number(name string, standard, least, most int64) int64 {
	text := c.take(name)
	if !text.Given {
		return standard
	}
	n, err := strconv.ParseInt(text.Value, 10, 64)
	if err != nil || n < least || n > most {
		c.refuse("the parameter %q cannot be %q: give a whole number from %d to %d", name, text.Value, least, most)
	}
	return n
}

// takeLabel takes a label in the form that answers give it.
func (c *call) takeLabel(name string, required bool) request.Text {
	text := c.take(name)
	if required && !text.Given {
		c.refuse("the parameter %q is missing", name)
	}
	text.Value = string(rowtext.Unescape([]byte(text.Value)))
	return text
}

// parse reads the parameters that are left as the flags of one question and the
// vertices of another, and then waits for the call's turn.
func (c *call) parse(flagsOf, verticesOf request.Op) (err error) {
	c.asked = request.Request{Op: flagsOf, When: request.When{TimeSyntax: c.server.Syntax}}
	least, most := verticesOf.Labels()
	if most > 0 && verticesOf != request.In {
		c.asked.U = c.takeLabel("u", least > 0)
	}
	if most > 1 || verticesOf == request.In {
		c.asked.V = c.takeLabel("v", least > 0)
	}
	c.takeFlags()
	if err := cmp.Or(c.err, c.asked.Check()); err != nil {
		return err
	}
	c.clock, err = c.asked.When.Clock(c.ix.Clock())
	if err != nil {
		return err
	}
	return c.enter()
}

// takeFlags refuses a misspelt parameter, since ignoring it would answer another question.
func (c *call) takeFlags() {
	// A page with limit=0 does the job of --count.
	known := slices.DeleteFunc(c.asked.Op.FlagNames(), func(name string) bool { return name == "count" })
	for _, name := range slices.Sorted(maps.Keys(c.parameters)) {
		values := c.parameters[name]
		if !slices.Contains(known, name) {
			c.refuse("unknown parameter %q: the flags that apply are %s", name, strings.Join(known, ", "))
		}
		if !slices.Contains(repeatable, name) {
			values = []string{c.take(name).Value}
		}
		for _, value := range values {
			c.err = cmp.Or(c.err, c.asked.Set(name, value))
		}
	}
}
