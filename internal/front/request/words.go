// Package request reads queries in the command line's own words, such as
//
//	out "New York" --from 5 --to 9
//
// and runs them against an index. It serves the query command, batch files and
// benchmarks, so that all of them mean the same by the same words.
package request

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/spf13/pflag"
)

// Op is a query word.
type Op string

// The queries.
const (
	Edge        Op = "edge"
	Out         Op = "out"
	In          Op = "in"
	Activated   Op = "activated"
	Deactivated Op = "deactivated"
	Snapshot    Op = "snapshot"
	Contacts    Op = "contacts"
)

// Ops lists the queries.
var Ops = []Op{Edge, Out, In, Activated, Deactivated, Snapshot, Contacts}

// form shows a query with its arguments.
func (op Op) form() string {
	return string(op) + map[Op]string{Edge: " U V", Out: " U", In: " V", Contacts: " [U [V]]"}[op]
}

// Labels is the least and the most vertices that a query takes.
func (op Op) Labels() (least, most int) {
	switch op {
	case Edge:
		return 2, 2
	case Out, In:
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

// Request is a query as it was written.
type Request struct {
	Op     Op
	Labels []string
	When   When
	Count  bool
}

// Register adds a request's flags to a set.
func (r *Request) Register(flags *pflag.FlagSet) {
	r.When.Register(flags)
	flags.BoolVar(&r.Count, "count", false, "print only the number of answers")
}

// SetWords takes the query word and its vertices, once the flags are parsed.
func (r *Request) SetWords(words []string) error {
	var forms []string
	for _, op := range Ops {
		forms = append(forms, op.form())
	}
	if len(words) == 0 {
		return Usagef("name a query: %s", strings.Join(forms, ", "))
	}
	if r.Op, r.Labels = Op(words[0]), words[1:]; !slices.Contains(Ops, r.Op) {
		return Usagef("unknown query %q: the queries are %s", words[0], strings.Join(forms, ", "))
	}
	if least, most := r.Op.Labels(); len(r.Labels) < least || len(r.Labels) > most {
		return Usagef("write it as %q; quote a label that has blanks", r.Op.form())
	}
	if r.When.Throughout && (r.Op == Activated || r.Op == Deactivated) {
		return Usagef("--throughout does not apply to %s: an event is one instant", r.Op)
	}
	return r.When.Validate()
}

// ParseLine reads one line of a batch. How times are written carries over from
// the command line, unless the line says otherwise.
func ParseLine(line string, inherited TimeSyntax) (Request, error) {
	words, err := split(line)
	if err != nil {
		return Request{}, err
	}
	var r Request
	flags := pflag.NewFlagSet("query", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	r.Register(flags)
	r.When.TimeSyntax = inherited
	if err := flags.Parse(words); err != nil {
		return Request{}, UsageError{ExplainFlagError(err)}
	}
	return r, r.SetWords(flags.Args())
}

// ExplainFlagError adds advice where a label may have been taken for a flag.
func ExplainFlagError(err error) error {
	if missing, ok := errors.AsType[*pflag.NotExistError](err); ok && missing.GetSpecifiedShortnames() != "" {
		return fmt.Errorf("%w; put the flags first and -- before a label or file that starts with a dash", err)
	}
	return err
}

// split cuts a line into words at blanks. Quotes and backslashes work as in a
// POSIX shell, as does $'a\tb', in which answers print control characters. Nothing
// else is special, so labels need no other care.
func split(line string) ([]string, error) {
	var words []string
	var word []byte
	quote, inWord := byte(0), false
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case quote == 0 && strings.HasPrefix(line[i:], "$'"):
			escaped, end, err := unescape(line, i+2)
			if err != nil {
				return nil, err
			}
			word, inWord, i = append(word, escaped...), true, end
		case c == quote && quote != 0:
			quote = 0
		case c == '\\' && i+1 < len(line) && (quote == 0 || quote == '"' && strings.IndexByte("\"\\$`", line[i+1]) >= 0):
			i++
			word, inWord = append(word, line[i]), true
		case quote == 0 && (c == '"' || c == '\''):
			quote, inWord = c, true
		case quote != 0 || c != ' ' && c != '\t':
			word, inWord = append(word, c), true
		case inWord:
			words, word, inWord = append(words, string(word)), word[:0], false
		}
	}
	if quote != 0 {
		return nil, Usagef("a %c quote is not closed", quote)
	}
	if inWord {
		words = append(words, string(word))
	}
	return words, nil
}

// unescape reads the inside of $'...' from a position, and returns where it closes.
func unescape(line string, from int) (text []byte, end int, err error) {
	rest := line[from:]
	for !strings.HasPrefix(rest, "'") {
		r, multibyte, tail, err := strconv.UnquoteChar(rest, '\'')
		if err != nil {
			return nil, 0, Usagef("a $' quote is not closed, or holds an unknown escape")
		}
		if rest = tail; multibyte {
			text = utf8.AppendRune(text, r)
		} else {
			text = append(text, byte(r))
		}
	}
	return text, len(line) - len(rest), nil
}
