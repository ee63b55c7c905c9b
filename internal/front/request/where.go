package request

import (
	"errors"
	"fmt"
	"strings"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

// test is one --where, cut into its three parts.
type test struct{ name, op, value string }

func (t test) String() string { return t.name + t.op + t.value }

func (t test) namesVertex() bool {
	return t.op == "=" && (t.name == "source" || t.name == "target" || t.name == "vertex")
}

const testForm = "write NAME OP VALUE with one of =, !=, <, <=, > and >=, in quotes for the shell, such as 'cost>=2'"

func (r *Request) addTest(text string) error {
	t, err := parseTest(text)
	if err != nil {
		return fmt.Errorf("%w; %s", err, testForm)
	}
	r.tests = append(r.tests, t)
	return nil
}

// parseTest cuts at the first comparison, so a value may hold anything. Its form
// $'...' can hold blanks at its ends, and bytes that no shell would pass.
func parseTest(text string) (test, error) {
	at := strings.IndexAny(text, "=<>")
	if at < 0 {
		return test{}, errors.New("it has no comparison")
	}
	end := len(text) - len(strings.TrimLeft(text[at:], "=<>"))
	if at > 0 && text[at-1] == '!' && text[at] == '=' {
		at--
	}
	t := test{name: strings.TrimSpace(text[:at]), op: text[at:end], value: strings.TrimSpace(text[end:])}
	switch t.op {
	case "=", "!=", "<", "<=", ">", ">=":
	case "=<", "=>", "==", "<>", "!==", "===", "<<", ">>":
		return t, fmt.Errorf("%s is no comparison", t.op)
	default:
		return t, fmt.Errorf("%s is no comparison: put a blank before a value that starts with =, < or >", t.op)
	}
	switch {
	case t.name == "":
		return t, errors.New("it has no name")
	case t.value == "":
		return t, errors.New("it has no value, and a missing value matches no test")
	case strings.HasPrefix(t.value, "$'"):
		value, closing, err := unescape(t.value, 2)
		if err == nil && closing == len(t.value)-1 {
			t.value = string(value)
		}
	}
	return t, nil
}

// Select returns the contacts that the time flags and the tests leave.
func (r *Request) Select(ix *tgcsa.Index) (*tgcsa.Selection, error) {
	clock, err := r.When.Clock(ix.Clock())
	if err != nil {
		return nil, err
	}
	window, err := r.When.Window(clock)
	if err != nil {
		return nil, err
	}
	return r.SelectIn(ix, window)
}

// SelectIn is Select with another window in place of the time flags.
func (r *Request) SelectIn(ix *tgcsa.Index, window tgcsa.Window, more ...tgcsa.Test) (*tgcsa.Selection, error) {
	tests, err := r.resolveTests(ix)
	if err != nil {
		return nil, err
	}
	selection, err := ix.Select(window, append(tests, more...)...)
	return selection, explainTest(err)
}

// explainTest makes a test that cannot be carried out a usage error.
func explainTest(err error) error {
	if errors.Is(err, tgcsa.ErrTest) {
		return Usagef("--where: %w", err)
	}
	return err
}

// resolveTests reads the times among the values. The index reads the rest.
func (r *Request) resolveTests(ix *tgcsa.Index) (tests []tgcsa.Test, err error) {
	for _, t := range r.tests {
		var value any = t.value
		if t.name == "start" || t.name == "end" {
			value, err = r.When.testedTime(t.value, ix.Clock())
		}
		if err != nil {
			return nil, Usagef("--where %q: %w", t, err)
		}
		tests = append(tests, tgcsa.Where(t.name, t.op, value))
	}
	return tests, nil
}

// testedTime returns a time that means in the stored clock what text means in the request's.
func (s *TimeSyntax) testedTime(text string, stored tgcsa.Clock) (tgcsa.Time, error) {
	clock, err := s.Clock(stored)
	if err != nil {
		return tgcsa.Time{}, err
	}
	t, err := edgelist.ParseTime(text, clock, s.options())
	if err != nil || !clock.CountsDays() {
		return t, err
	}
	// A day begins at another moment in each zone.
	day, begins := clock.Floor(t)
	t = stored.Time(day)
	if !begins {
		t.Whole++
	}
	return t, nil
}

// Doubts lists what is allowed, but seldom meant.
func (r *Request) Doubts() (notes []string) {
	for _, t := range r.tests {
		first, last := t.value[:min(1, len(t.value))], t.value[max(0, len(t.value)-1):]
		if len(t.value) > 2 && first == last && strings.ContainsAny(first, `'"`) {
			notes = append(notes, fmt.Sprintf("note: the quotes in --where %s count as part of the value", t))
		}
	}
	return notes
}
