package rowtext

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"strconv"
	"unicode"
	"unicode/utf8"
)

// unprintable reports whether a character could steer a terminal, reorder the
// text around it, or is not allowed in XML.
func unprintable(r rune) bool {
	return unicode.IsControl(r) || 0x202A <= r && r <= 0x202E || 0x2066 <= r && r <= 0x2069 || r == 0xFFFE || r == 0xFFFF
}

// plain reports whether label can be written as it is in every format, which
// spares nearly all labels the closer look.
func plain(label []byte) bool {
	for _, c := range label {
		if ('0' > c || c > '9') && ('a' > c|0x20 || c|0x20 > 'z') && c != '_' && c != '.' {
			return false
		}
	}
	return true
}

// needsEscape reports whether label must take the $'...' form. With
// breaksAllowed, the format has its own way to hold tabs and line feeds.
func needsEscape(label []byte, breaksAllowed bool) bool {
	return !utf8.Valid(label) || looksEscaped(label) || bytes.ContainsFunc(label, func(r rune) bool {
		return unprintable(r) && (!breaksAllowed || r != '\t' && r != '\n')
	})
}

func looksEscaped(cell []byte) bool {
	return len(cell) > 3 && cell[0] == '$' && cell[1] == '\'' && cell[len(cell)-1] == '\''
}

// appendEscaped writes label in the $'...' form that shells read.
func appendEscaped(dst, label []byte) []byte {
	dst = append(dst, '$', '\'')
	for len(label) > 0 {
		r, size := utf8.DecodeRune(label)
		switch {
		case r == '\t':
			dst = append(dst, `\t`...)
		case r == '\n':
			dst = append(dst, `\n`...)
		case r == '\\' || r == '\'':
			dst = append(dst, '\\', byte(r))
		case unprintable(r) || r == utf8.RuneError && size == 1:
			for _, c := range label[:size] {
				dst = fmt.Appendf(dst, `\x%02x`, c)
			}
		default:
			dst = append(dst, label[:size]...)
		}
		label = label[size:]
	}
	return append(dst, '\'')
}

// Unescape undoes the $'...' form. A cell that a Writer would not have written
// that way is returned as it is.
func Unescape(cell []byte) []byte {
	if !looksEscaped(cell) {
		return cell
	}
	var label []byte
	for rest := string(cell[2 : len(cell)-1]); rest != ""; {
		r, multibyte, tail, err := strconv.UnquoteChar(rest, '\'')
		if err != nil {
			return cell
		}
		rest = tail
		if multibyte {
			label = utf8.AppendRune(label, r)
		} else {
			label = append(label, byte(r))
		}
	}
	if !needsEscape(label, false) || !bytes.Equal(appendEscaped(nil, label), cell) {
		return cell
	}
	return label
}

// formulaLike reports whether a spreadsheet would run cell, or would once its
// leading apostrophes and blanks were gone.
func formulaLike(cell []byte) bool {
	cell = bytes.TrimLeft(cell, "' \t\n")
	return len(cell) > 0 && (cell[0] == '=' || cell[0] == '+' || cell[0] == '-' || cell[0] == '@')
}

func negativeInteger(cell []byte) bool {
	return len(cell) > 1 && cell[0] == '-' && len(bytes.TrimLeft(cell[1:], "0123456789")) == 0
}

// Unguard returns the label that a CSV or TSV cell stands for.
func Unguard(cell []byte) []byte {
	if len(cell) > 1 && cell[0] == '\'' && formulaLike(cell) {
		return cell[1:]
	}
	return Unescape(cell)
}

// appendTerminal appends label so that it is one harmless run of text on one line.
func appendTerminal(dst, label []byte) []byte {
	if !plain(label) && needsEscape(label, false) {
		return appendEscaped(dst, label)
	}
	return append(dst, label...)
}

// Terminal returns text as one harmless run on one line.
func Terminal(text string) string { return string(appendTerminal(nil, []byte(text))) }

// appendCell appends label as a CSV or TSV cell.
func appendCell(dst, label []byte, separator byte) []byte {
	switch {
	case plain(label):
		return append(dst, label...)
	case needsEscape(label, separator == ','):
		label = appendEscaped(nil, label)
	case formulaLike(label) && !negativeInteger(label):
		label = append([]byte{'\''}, label...)
	}
	if !bytes.ContainsAny(label, ",;|\"\t\n#%\uFEFF") && len(bytes.TrimSpace(label)) == len(label) {
		return append(dst, label...)
	}
	dst = append(dst, '"')
	dst = append(dst, bytes.ReplaceAll(label, []byte(`"`), []byte(`""`))...)
	return append(dst, '"')
}

// asUnicode returns label for a format that holds any character, but only UTF-8.
// [Unescape] undoes it.
func asUnicode(label []byte) []byte {
	if !utf8.Valid(label) || looksEscaped(label) {
		return appendEscaped(nil, label)
	}
	return label
}

// AppendJSON appends label as a JSON string, with no raw control character.
func AppendJSON(dst, label []byte) []byte {
	dst = append(dst, '"')
	if plain(label) {
		return append(append(dst, label...), '"')
	}
	for _, r := range string(asUnicode(label)) {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case r == '\n':
			dst = append(dst, `\n`...)
		case r == '\t':
			dst = append(dst, `\t`...)
		case unprintable(r) || r == '\u2028' || r == '\u2029':
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}

// appendXML appends label for an attribute in double quotes.
func appendXML(dst, label []byte) []byte {
	if plain(label) {
		return append(dst, label...)
	}
	if needsEscape(label, true) {
		label = appendEscaped(nil, label)
	}
	out := bytes.NewBuffer(dst)
	_ = xml.EscapeText(out, label) // a Buffer does not fail
	return out.Bytes()
}
