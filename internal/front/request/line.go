package request

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/spf13/pflag"
)

// LineParser reads the lines of a batch. A line with no quotes and no lists
// costs it no allocation.
type LineParser struct {
	// Syntax says how times are written, unless a line says otherwise.
	Syntax TimeSyntax

	request Request
	words   []string
}

// Parse reads one line as the command line would. The request is valid until
// the next call.
func (p *LineParser) Parse(line string) (_ *Request, err error) {
	p.words, err = split(p.words[:0], line)
	if err != nil {
		return nil, err
	}
	p.request = Request{When: When{TimeSyntax: p.Syntax}}
	return &p.request, p.request.Parse(p.words)
}

// Parse reads a question, its vertices and its flags from the words of a command
// line, which it overwrites. If Op is set already, the words do not name it.
func (r *Request) Parse(words []string) error {
	arguments, err := r.takeFlags(words)
	switch {
	case err != nil:
		return err
	case r.Op != "":
		return r.SetLabels(arguments)
	}
	return r.SetWords(Questions, arguments)
}

// takeFlags sets the flags among words, and returns the other words in their place.
func (r *Request) takeFlags(words []string) (arguments []string, err error) {
	arguments = words[:0]
	for len(words) > 0 {
		word := words[0]
		words = words[1:]
		switch {
		case len(word) < 2 || word[0] != '-':
			arguments = append(arguments, word)
			continue
		case word == "--":
			return append(arguments, words...), nil
		case word[1] != '-':
			letter, _ := utf8.DecodeRuneInString(word[1:])
			return nil, Usagef("unknown shorthand flag: %q in %s; %s", letter, word, dashAdvice)
		}
		name, value, hasValue := strings.Cut(word[2:], "=")
		f := flagNamed[name]
		switch {
		case f == nil:
			return nil, Usagef("unknown flag: --%s", name)
		case hasValue:
		case f.isSwitch():
			value = "true"
		case len(words) == 0:
			return nil, Usagef("flag needs an argument: %s", word)
		default:
			value, words = words[0], words[1:]
		}
		if err := r.set(f, value); err != nil {
			return nil, invalidArgument(f, value, err)
		}
	}
	return arguments, nil
}

const dashAdvice = "put the flags first and -- before a label or file that starts with a dash"

// ExplainFlagError adds advice where a label may have been taken for a flag.
func ExplainFlagError(err error) error {
	missing, ok := errors.AsType[*pflag.NotExistError](err)
	if ok && missing.GetSpecifiedShortnames() != "" {
		return fmt.Errorf("%w; %s", err, dashAdvice)
	}
	return err
}

// split appends the words of a line, which blanks separate. Quotes and backslashes
// work as in a POSIX shell, as does $'a\tb', in which answers print control
// characters. Nothing else is special, so labels need no other care.
func split(words []string, line string) ([]string, error) {
	start := 0
	for i := range len(line) {
		switch line[i] {
		case '"', '\'', '\\':
			return splitQuoted(words, line[start:])
		case ' ', '\t':
			if i > start {
				words = append(words, line[start:i])
			}
			start = i + 1
		}
	}
	if start < len(line) {
		words = append(words, line[start:])
	}
	return words, nil
}

func splitQuoted(words []string, line string) ([]string, error) {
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
		rest = tail
		if multibyte {
			text = utf8.AppendRune(text, r)
		} else {
			text = append(text, byte(r))
		}
	}
	return text, len(line) - len(rest), nil
}
