package rowreader

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/htmlindex"
)

var errLongXML = fmt.Errorf("a tag or a text in the XML is longer than the limit of %d MiB", MaxLine>>20)

// xmlReader streams the elements of XML, in bounded memory.
type xmlReader struct {
	in      io.Reader
	decoder *xml.Decoder
	pending int // bytes read since the last token
	depth   int // of open elements
}

func newXMLReader(in io.Reader) *xmlReader {
	x := &xmlReader{in: in}
	x.decoder = xml.NewDecoder(x)
	x.decoder.CharsetReader = func(name string, in io.Reader) (io.Reader, error) {
		encoding, err := htmlindex.Get(name)
		if err != nil {
			return nil, err
		}
		return encoding.NewDecoder().Reader(in), nil
	}
	return x
}

func (x *xmlReader) Read(p []byte) (int, error) {
	if x.pending > MaxLine {
		return 0, errLongXML
	}
	n, err := x.in.Read(p)
	x.pending += n
	return n, err
}

func (x *xmlReader) token() (xml.Token, error) {
	x.pending = 0
	token, err := x.decoder.Token()
	switch token.(type) {
	case xml.StartElement:
		x.depth++
	case xml.EndElement:
		x.depth--
	}
	if x.depth > maxDepth {
		return nil, errors.New("the XML is " + faultDeep)
	}
	return token, err
}

// element is a start tag.
type element struct{ xml.StartElement }

// attr ignores name spaces, and is empty for an attribute that is not there.
func (e element) attr(name string) string {
	for i := range e.Attr {
		if e.Attr[i].Name.Local == name {
			return e.Attr[i].Value
		}
	}
	return ""
}

func (e element) isSet(name string) bool { return e.attr(name) == "1" || e.attr(name) == "true" }

// within returns the next element at any level inside the one that was opened
// at depth. It returns io.EOF at the end of that one, or for depth 0 of the stream.
func (x *xmlReader) within(depth int) (element, error) {
	for x.depth >= depth {
		token, err := x.token()
		if err != nil {
			return element{}, err
		}
		if start, ok := token.(xml.StartElement); ok {
			return element{start}, nil
		}
	}
	return element{}, io.EOF
}

// each calls visit for the elements inside the one just opened, but those that visit itself reads.
func (x *xmlReader) each(visit func(element) error) error {
	for depth := x.depth; ; {
		e, err := x.within(depth)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = visit(e)
		}
		if err != nil {
			return err
		}
	}
}

// skip reads the element just opened to its end.
func (x *xmlReader) skip() error { return x.each(func(element) error { return nil }) }

// appendText reads the element just opened to its end.
func (x *xmlReader) appendText(dst []byte) ([]byte, error) {
	for depth := x.depth; x.depth >= depth; {
		token, err := x.token()
		if err != nil {
			return nil, err
		}
		if text, ok := token.(xml.CharData); ok {
			dst = append(dst, text...)
		}
		if len(dst) > MaxLine {
			return nil, errLongXML
		}
	}
	return dst, nil
}
