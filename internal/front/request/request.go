// Package request is the one way from a user's words to the library.
//
// A command's flags, a line of a batch such as
//
//	out "New York" --from 5 --to 9 --where 'cost>2'
//
// and the parameters of a URL all fill a [Request] through one table of flags. An
// [Answerer] turns it into library calls, and gives the answer to a [Sink] as typed
// rows. The command, the batch, the server and the Python package only render those.
package request

import (
	"fmt"
	"slices"
	"strings"
)

// Op says what is asked.
type Op string

// The words of the query command.
const (
	Edge        Op = "edge"
	Out         Op = "out"
	In          Op = "in"
	Activated   Op = "activated"
	Deactivated Op = "deactivated"
	Snapshot    Op = "snapshot"
	Contacts    Op = "contacts"
	Vertices    Op = "vertices"
)

// The questions that are commands of their own.
const (
	Total  Op = "total"
	Series Op = "series"
	Reach  Op = "reach"
	Path   Op = "path"
	Motifs Op = "motifs"
)

// These ask nothing. They read flags for a caller that has its own use for them.
const (
	Select      Op = "selection"
	SelectRange Op = "range"       // with no --at and no --throughout
	Describe    Op = "description" // only --zone
)

var (
	// Ops lists the queries that are one call of an index, which a [Query] makes.
	Ops = []Op{Edge, Out, In, Activated, Deactivated, Snapshot, Contacts}
	// Queries lists the words of the query command.
	Queries = slices.Concat(Ops, []Op{Vertices})
	// Questions lists all that a batch or a server answers.
	Questions = slices.Concat(Queries, []Op{Total, Series, Reach, Path, Motifs})
)

// form shows a question with its arguments.
func (op Op) form() string {
	return string(op) + map[Op]string{Edge: " U V", Out: " U", In: " V", Contacts: " [U [V]]", Reach: " U", Path: " U V"}[op]
}

// Labels is the least and the most vertices that a question takes.
func (op Op) Labels() (least, most int) {
	switch op {
	case Edge, Path:
		return 2, 2
	case Out, In, Reach:
		return 1, 1
	case Contacts:
		return 0, 2
	}
	return 0, 0
}

// UsageError is a fault in the words themselves, whatever the index holds.
type UsageError struct{ error }

func (e UsageError) Unwrap() error { return e.error }

// Usagef makes a UsageError.
func Usagef(format string, args ...any) error { return UsageError{fmt.Errorf(format, args...)} }

// Text is a word of a request, and whether it was given. An empty time is an
// error, not all time: it is usually a script's unset variable.
type Text struct {
	Value string
	Given bool
}

// Set records the word.
func (t *Text) Set(value string) { *t = Text{value, true} }

// number is a flag that holds a count.
type number struct {
	value int
	given bool
}

// Request is a question as it was written. It means nothing until it meets an index.
type Request struct {
	Op   Op
	U, V Text // the labels of the source and the target; In has only V
	When When
	// Count asks for the number of rows in place of the rows.
	Count bool
	// Page, unless nil, asks for some of the rows only.
	Page *Page

	given       flagSet
	tests       []test
	first, last number

	by, of      []string
	top         number
	step, width Text

	hop, minWait, maxWait         Text
	maxSteps                      number
	best                          Text
	trips, endInclusive, backward bool

	delta     Text
	perVertex bool
}

// Page is a run of an answer's rows.
type Page struct{ Offset, Limit int64 }

// SetWords takes the question, which is one of known, and its vertices. Call it
// once the flags are set.
func (r *Request) SetWords(known []Op, words []string) error {
	if len(words) == 0 {
		return Usagef("name a query: %s", forms(known))
	}
	r.Op = Op(words[0])
	switch {
	case slices.Contains(known, r.Op):
		return r.SetLabels(words[1:])
	case slices.Contains(Questions, r.Op):
		return Usagef("%s is a command of its own: tgcsa %[1]s INDEX", r.Op)
	}
	return Usagef("unknown query %q: the queries are %s", words[0], forms(known))
}

func forms(ops []Op) string {
	var all []string
	for _, op := range ops {
		all = append(all, op.form())
	}
	return strings.Join(all, ", ")
}

// SetLabels takes the question's vertices, and checks the whole request.
func (r *Request) SetLabels(labels []string) error {
	least, most := r.Op.Labels()
	if len(labels) < least || len(labels) > most {
		return Usagef("write it as %q; quote a label that has blanks", r.Op.form())
	}
	for i, label := range labels {
		if i == 1 || r.Op == In {
			r.V.Set(label)
		} else {
			r.U.Set(label)
		}
	}
	return r.Check()
}

// Check finds the faults that need no index: words that are missing, or that do
// not go together.
func (r *Request) Check() error {
	least, _ := r.Op.Labels()
	stray := r.given &^ r.Op.flags()
	switch {
	case stray != 0:
		return Usagef("--%s does not apply to %s", stray.first().name, r.Op)
	case least > 0 && r.Op != In && !r.U.Given, (least > 1 || r.Op == In) && !r.V.Given:
		return Usagef("a vertex is missing: write it as %q", r.Op.form())
	case r.When.Throughout && (r.Op == Activated || r.Op == Deactivated):
		return Usagef("--throughout does not apply to %s: an event is one instant", r.Op)
	case r.first.given && r.last.given:
		return Usagef("--first does not go with --last")
	case r.trips && r.hop.Given:
		return Usagef("--hop does not go with --trips: a trip takes as long as its contact")
	case r.endInclusive && !r.trips:
		return Usagef("--end-inclusive says when a trip arrives, so it needs --trips")
	case r.Op == Series && !r.step.Given:
		return Usagef("give the time between windows with --step, such as 20, 15m, 1d or month")
	case r.Op == Motifs && !r.delta.Given:
		return Usagef("give the longest time from a motif's first contact to its last with --delta, such as 3600 or 1h")
	}
	return r.When.check()
}

// Selects reports whether a time flag or a test leaves any contact out.
func (r *Request) Selects() bool { return r.When.Given() || r.Filters() }

// Filters reports whether the request has a --where.
func (r *Request) Filters() bool { return len(r.tests) > 0 }

// Asks reports whether any flag was given but those that say how times are written.
func (r *Request) Asks() bool { return r.given&^syntaxFlags != 0 }

// Local reports whether the request reads no more than the contacts of a few vertices.
func (r *Request) Local() bool {
	if r.Op == Reach || r.Op == Path {
		return false
	}
	return r.U.Given || r.V.Given || slices.ContainsFunc(r.tests, test.namesVertex)
}
