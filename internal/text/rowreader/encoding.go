package rowreader

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	byteOrderMark = "\uFEFF"
	nameUTF8      = "UTF-8"
	name1252      = "Windows-1252"
)

// SetEncoding takes the name of an encoding, or nothing to detect it.
func (d *Dialect) SetEncoding(name string) error {
	if name == "" {
		return nil
	}
	lower := strings.TrimSuffix(strings.ToLower(name), "-sig")
	for _, spelling := range []string{lower, strings.ReplaceAll(lower, "-", ""), strings.Replace(lower, "utf", "utf-", 1), strings.Replace(lower, "mac", "macintosh", 1)} {
		found, err := htmlindex.Get(spelling)
		if err == nil && found != encoding.Replacement {
			d.encoding, d.encodingName = found, name
			return nil
		}
	}
	for alias, found := range map[string]encoding.Encoding{"cp437": charmap.CodePage437, "cp850": charmap.CodePage850, "macroman": charmap.Macintosh} {
		if alias == strings.NewReplacer("-", "", "_", "").Replace(lower) {
			d.encoding, d.encodingName = found, name
			return nil
		}
	}
	return fmt.Errorf("%q is no known encoding: try utf-8, utf-16le, utf-16be, windows-1252 or shift_jis", name)
}

// wideEncoding recognises UTF-16 and UTF-32 by their marks, and UTF-16 by its zero bytes.
func wideEncoding(head []byte) (encoding.Encoding, string) {
	var zeros [2]int
	for i, c := range head[:min(len(head), sniffLength)] {
		if c == 0 {
			zeros[i%2]++
		}
	}
	mostlyAt := func(side int) bool {
		return zeros[side] > min(len(head), sniffLength)/8 && zeros[side] > 4*zeros[1-side]
	}
	switch text := View(head); {
	case strings.HasPrefix(text, "\xff\xfe\x00\x00"), strings.HasPrefix(text, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32"
	case strings.HasPrefix(text, "\xff\xfe"), strings.HasPrefix(text, "\xfe\xff"), mostlyAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16"
	case mostlyAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16"
	}
	return nil, ""
}

// charset makes cells UTF-8. Until a byte outside ASCII turns up, UTF-8 and
// Windows-1252 are the same, so the choice waits for the first record with one.
type charset struct {
	name    string // empty until it is known
	certain bool   // given or marked, so not to be questioned
	since   int64  // the line that showed it
}

// decode returns the lines of in, recoded if the start of the stream calls for it.
func decode(in io.Reader, d Dialect) (*lines, charset) {
	raw := &lines{in: in}
	head := raw.peek(sniffLength)
	found, name := wideEncoding(head)
	switch marked := bytes.HasPrefix(head, []byte("\xff\xfe")) || bytes.HasPrefix(head, []byte("\xfe\xff")); {
	case bytes.HasPrefix(head, []byte(byteOrderMark)):
		return raw, charset{name: nameUTF8, certain: true}
	case d.encoding != nil && !marked:
		found, name = d.encoding, d.encodingName
	}
	if found == nil || found == unicode.UTF8 {
		return raw, charset{name: name, certain: found != nil}
	}
	rest := io.Reader(failed{raw.err})
	if raw.err == nil {
		rest = in
	}
	return &lines{in: found.NewDecoder().Reader(io.MultiReader(bytes.NewReader(head), rest))}, charset{name: name, certain: true}
}

type failed struct{ err error }

func (f failed) Read([]byte) (int, error) { return 0, f.err }

func isASCII(text []byte) bool {
	var all byte
	for _, c := range text {
		all |= c
	}
	return all < utf8.RuneSelf
}

// likeWestern reports whether text could be Windows-1252. Western languages put
// few accented letters in a row, where other scripts have nothing else.
func likeWestern(text []byte) bool {
	run := 0
	for _, c := range text {
		run++
		if c < utf8.RuneSelf {
			run = 0
		}
		if run > 3 || run > 0 && strings.IndexByte("\x81\x8d\x8f\x90\x9d", c) >= 0 {
			return false
		}
	}
	return true
}

// takesAsItIs reports whether recode would change neither text nor c.
func (c *charset) takesAsItIs(text []byte) bool {
	return (c.certain || c.name == nameUTF8) && utf8.Valid(text)
}

// recode returns a record's text as UTF-8. A comment settles nothing.
func (c *charset) recode(text []byte, line int64, comment bool) ([]byte, error) {
	if isASCII(text) {
		return text, nil
	}
	shown := name1252
	if utf8.Valid(text) {
		shown = nameUTF8
	}
	switch {
	case comment:
	case c.certain && shown != nameUTF8:
		return nil, fmt.Errorf("line %d is not valid %s: name the file's encoding with --encoding", line, c.name)
	case shown == name1252 && !likeWestern(text):
		return nil, fmt.Errorf("line %d is neither UTF-8 nor, by its looks, Windows-1252: name the file's encoding with --encoding, such as windows-1251, gbk, shift_jis or windows-1252", line)
	case c.name == "":
		c.name, c.since = shown, line
	case c.name != shown && !c.certain:
		return nil, fmt.Errorf("line %d looks like %s, but line %d like %s: name the file's encoding with --encoding", c.since, c.name, line, shown)
	}
	if shown == nameUTF8 {
		return text, nil
	}
	return charmap.Windows1252.NewDecoder().Bytes(text)
}

var errBinary = errors.New("it is not text, Parquet or an archive that can be read; if it is text, name its encoding with --encoding")
