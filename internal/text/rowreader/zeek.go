package rowreader

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
)

const zeekFields = "#fields"

// zeekSeparator returns the delimiter that a Zeek log declares in its first line.
func zeekSeparator(head []byte) (delimiter byte, isZeek bool) {
	line := View(head[:max(lineEnd(head), 0)])
	if strings.HasPrefix(line, zeekFields+"\t") {
		return '\t', true
	}
	written, found := strings.CutPrefix(line, "#separator ")
	separator, err := strconv.Unquote(`"` + written + `"`)
	if !found || err != nil || len(separator) != 1 || separator[0] >= 0x80 {
		return 0, false
	}
	return separator[0], true
}

// checkZeekFields takes the first #fields line as the header, and holds later ones to it.
func (t *Text) checkZeekFields(r *Record) error {
	switch {
	case r.Text(0) != zeekFields:
	case t.zeek.fields == nil:
		t.zeek.fields = bytes.Clone(r.Raw)
	case !bytes.Equal(r.Raw, t.zeek.fields):
		return fmt.Errorf("line %d starts a log with other fields: give each log as a file of its own", r.Line)
	}
	return nil
}

// zeekLog is what a Zeek log says of itself.
type zeekLog struct{ fields []byte }

// ZeekFields returns the column names of a Zeek log, and nil for any other text.
func (t *Text) ZeekFields() (names []string) {
	if t.zeek == nil || t.zeek.fields == nil {
		return nil
	}
	return strings.Split(string(t.zeek.fields), string(t.Delimiter()))[1:]
}
