package rowreader

import (
	"bytes"
	"encoding/json"
	"iter"
)

const (
	jsonBlanks = " \t\r\n"
	// maxDepth bounds the nesting of JSON and XML.
	maxDepth = 1000

	faultNoObject = "not a JSON object"
	faultDeep     = "nested deeper than the limit of 1,000 levels"
)

// valid returns text as a valid object, or what is wrong with it. Python writes
// NaN and Infinity, which are not JSON, so those are replaced.
func (j *JSON) valid(text []byte) (object []byte, fault string) {
	if len(text) == 0 || text[0] != '{' {
		return nil, faultNoObject
	}
	if len(text) > maxDepth {
		var s valueScanner
		s.scan(text)
		if s.deepest > maxDepth {
			return nil, faultDeep
		}
	}
	if bytes.Contains(text, []byte("NaN")) || bytes.Contains(text, []byte("Infinity")) {
		j.mended = appendMended(j.mended[:0], text)
		text = j.mended
	}
	if !json.Valid(text) {
		return nil, faultNoObject
	}
	return text, ""
}

func appendMended(dst, text []byte) []byte {
	for len(text) > 0 {
		length := 1
		switch {
		case text[0] == '"':
			length = stringLength(text)
			dst = append(dst, text[:length]...)
		case bytes.HasPrefix(text, []byte("NaN")):
			dst, length = append(dst, "null"...), len("NaN")
		case bytes.HasPrefix(text, []byte("Infinity")):
			dst, length = append(dst, `"inf"`...), len("Infinity")
		case bytes.HasPrefix(text, []byte("-Infinity")):
			dst, length = append(dst, `"-inf"`...), len("-Infinity")
		default:
			dst = append(dst, text[0])
		}
		text = text[length:]
	}
	return dst
}

// stringLength measures the string that text starts with. One that is not closed is all of it.
func stringLength(text []byte) int {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '"':
			return i + 1
		case '\\':
			i++
		}
	}
	return len(text)
}

// valueScanner finds the end of an object or an array, which may come in parts. It checks nothing.
type valueScanner struct {
	at, depth, deepest int
	quoted             bool
}

// scan goes on where it stopped, in text that is the same or has grown.
func (s *valueScanner) scan(text []byte) (length int, whole bool) {
	for ; s.at < len(text); s.at++ {
		switch c := text[s.at]; {
		case c == '"':
			s.quoted = !s.quoted
		case s.quoted:
			if c == '\\' {
				s.at++
			}
		case c == '{' || c == '[':
			s.depth++
			s.deepest = max(s.deepest, s.depth)
		case c == '}' || c == ']':
			s.depth--
			if s.depth == 0 {
				return s.at + 1, true
			}
		}
	}
	return len(text), false
}

// cutValue cuts one value, as it is written, off valid JSON.
func cutValue(text []byte) (value, rest []byte) {
	length := 0
	switch text[0] {
	case '"':
		length = stringLength(text)
	case '{', '[':
		var s valueScanner
		length, _ = s.scan(text)
	default:
		for text[length] > ' ' && text[length] != ',' && text[length] != '}' && text[length] != ']' {
			length++
		}
	}
	return text[:length:length], text[length:]
}

// jsonText returns what a value stands for. Null is empty, and numbers keep their digits.
func jsonText(value []byte) []byte {
	if value[0] == 'n' {
		return nil
	}
	if value[0] != '"' {
		return value
	}
	if bytes.IndexByte(value, '\\') >= 0 {
		var decoded string
		if json.Unmarshal(value, &decoded) == nil {
			return []byte(decoded)
		}
	}
	return value[1 : len(value)-1]
}

// skipDivider passes over the blanks, comma or colon before a value.
func skipDivider(text []byte) []byte {
	for text[0] <= ' ' || text[0] == ',' || text[0] == ':' {
		text = text[1:]
	}
	return text
}

// jsonMembers yields the keys of a valid object, and their values as written.
func jsonMembers(object []byte) iter.Seq2[[]byte, []byte] {
	return func(yield func(key, value []byte) bool) {
		for rest := skipDivider(object[1:]); rest[0] != '}'; rest = skipDivider(rest) {
			var key, value []byte
			key, rest = cutValue(rest)
			value, rest = cutValue(skipDivider(rest))
			if !yield(jsonText(key), value) {
				return
			}
		}
	}
}

// jsonItems yields the values of a valid array, as written.
func jsonItems(array []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for rest := skipDivider(array[1:]); rest[0] != ']'; rest = skipDivider(rest) {
			var item []byte
			item, rest = cutValue(rest)
			if !yield(item) {
				return
			}
		}
	}
}
