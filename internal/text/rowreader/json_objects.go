package rowreader

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
)

// objectCutter cuts a stream into objects without regard to lines. They may lie
// in arrays, of which it holds no more than one item.
type objectCutter struct {
	source  *lines
	inArray bool
	count   int64
	ahead   [][]byte
}

// errLongObject advises on a row that is too long, as it is likely to wrap the real ones.
func errLongObject(err error) error {
	if !errors.Is(err, errLongLine) {
		return err
	}
	return fmt.Errorf("a JSON object: %w; if the rows lie inside it, take them out, as jq -c '.KEY[]' does", err)
}

// sample returns the first objects, which next gives again.
func (c *objectCutter) sample() ([][]byte, error) {
	var sample [][]byte
	for size := 0; len(sample) < sampleRows && size < MaxLine; {
		object, err := c.cut()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		sample, size = append(sample, bytes.Clone(object)), size+len(object)
	}
	c.ahead = sample
	return sample, nil
}

// next returns an object on one line, which is valid until the next call.
func (c *objectCutter) next() ([]byte, error) {
	if len(c.ahead) == 0 {
		return c.cut()
	}
	object := c.ahead[0]
	c.ahead = c.ahead[1:]
	return object, nil
}

func (c *objectCutter) cut() ([]byte, error) {
	if err := c.skipToObject(); err != nil {
		return nil, err
	}
	c.count++
	var scanner valueScanner
	for text := c.source.peek(1); ; text = c.source.peek(len(text) + 1) {
		length, whole := scanner.scan(text)
		switch {
		case scanner.deepest > maxDepth:
			return nil, fmt.Errorf("object %d is %s", c.count, faultDeep)
		case length > MaxLine:
			return nil, errLongObject(errLongLine)
		case whole:
			c.source.at += length
			return onOneLine(text[:length]), nil
		case errors.Is(c.source.err, io.EOF):
			return nil, fmt.Errorf("the JSON is cut short, or a quote or a bracket is not closed, in object %d", c.count)
		case c.source.err != nil:
			return nil, c.source.err
		}
	}
}

func onOneLine(object []byte) []byte {
	for rest := object; lineEnd(rest) >= 0; {
		rest = rest[lineEnd(rest):]
		rest[0] = ' '
	}
	return object
}

func (c *objectCutter) skipToObject() error {
	for {
		text := c.source.peek(len(byteOrderMark))
		switch {
		case len(text) == 0 && c.inArray && errors.Is(c.source.err, io.EOF):
			return fmt.Errorf("the JSON array is cut short after object %d", c.count)
		case len(text) == 0:
			return c.source.err
		case text[0] == '{':
			return nil
		case text[0] == '[' && !c.inArray, text[0] == ']' && c.inArray:
			c.inArray = !c.inArray
		case bytes.HasPrefix(text, []byte(byteOrderMark)):
			c.source.at += len(byteOrderMark) - 1
		case isComment(text[:1]) && !c.inArray:
			if _, err := c.source.next(); err != nil {
				return err
			}
			continue
		case strings.IndexByte(jsonBlanks+",", text[0]) < 0:
			return fmt.Errorf("item %d of the JSON, %s, is no object: write each row as an object with named keys", c.count+1, Quote(View(text)))
		}
		c.source.at++
	}
}
