package edgelist

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
)

// The choices of [Options.Lists] beside a character.
const (
	listsAuto = "auto"
	listsNone = "none"
)

// maxContactsOfRow bounds what the lists and the spells of one row multiply to.
const maxContactsOfRow = 1 << 20

// planLists decides how far cells are taken for lists. A table with the columns
// of an export must give the same contacts again, so there they are only noted.
func (in *input) planLists(o *Options) {
	if in.header != nil && o.Lists == "" {
		names := strings.Join(in.header.names, ",") + ","
		in.listsAreLabels = strings.HasPrefix(names, "source,target,time,") || strings.HasPrefix(names, "source,target,start,end,")
	}
	for side := range in.bareLists {
		in.bareLists[side] = slices.ContainsFunc(in.sample, func(row *rowreader.Record) bool {
			items, isList := bracketedItems(nil, row.Cell(in.at[side]), false)
			return isList && len(items) > 1
		})
	}
}

// listItems appends the items of a source or a target, if it is a list.
func (r *Reader) listItems(dst [][]byte, side role, cell []byte) (items [][]byte, isList bool) {
	in, lists := r.in, r.options.Lists
	if lists == listsNone || len(cell) == 0 || in.screen.passesLabel(cell) && !in.mail {
		return dst, false
	}
	items, isList = bracketedItems(dst, cell, in.bareLists[side])
	switch {
	case isList:
	case len(lists) == 1 && bytes.IndexByte(cell, lists[0]) >= 0:
		items, isList = separatedItems(dst, cell, lists), true
	case in.mail && hasSeparator(cell):
		items = separatedItems(dst, cell, ",;")
		isList = len(items) > 1 && !slices.ContainsFunc(items, func(item []byte) bool { return bytes.IndexByte(item, '@') < 1 })
	}
	if isList && in.listsAreLabels && in.found.listLabel == "" {
		in.found.listLabel = string(cell)
	}
	return items, isList && !in.listsAreLabels
}

func hasSeparator(cell []byte) bool {
	return bytes.IndexByte(cell, ',') >= 0 || bytes.IndexByte(cell, ';') >= 0
}

func separatedItems(dst [][]byte, cell []byte, separators string) [][]byte {
	for item := range bytes.FieldsFuncSeq(cell, func(c rune) bool { return strings.ContainsRune(separators, c) }) {
		item = bytes.TrimSpace(item)
		if len(item) > 0 {
			dst = append(dst, item)
		}
	}
	return dst
}

// bracketedItems reads a list as JSON, Python, NumPy, R and DuckDB print it. One
// bare word, as in [deleted], counts only where there are lists beside it.
func bracketedItems(dst [][]byte, cell []byte, amongLists bool) (items [][]byte, isList bool) {
	rest, opened := bytes.CutPrefix(cell, []byte("["))
	closing := "]"
	if !opened {
		rest, opened = bytes.CutPrefix(cell, []byte("c("))
		closing = ")"
	}
	rest, closed := bytes.CutSuffix(rest, []byte(closing))
	if !opened || !closed {
		return dst, false
	}
	items, bare := dst, false
	for rest = bytes.TrimSpace(rest); len(rest) > 0; rest = bytes.TrimLeft(rest, ", \t\r\n") {
		var item []byte
		if rest[0] == '"' || rest[0] == '\'' {
			item, rest, isList = cutQuoted(rest)
		} else {
			item, rest, _ = bytes.Cut(rest, []byte(","))
			item = bytes.TrimSpace(item)
			bare, isList = bare || !isValue(item), !bytes.ContainsAny(item, "[]{}")
		}
		if !isList {
			return dst, false
		}
		items = append(items, item)
	}
	return items, !bare || amongLists || len(items) > len(dst)+1
}

// cutQuoted cuts off the string that text starts with.
func cutQuoted(text []byte) (item, rest []byte, closed bool) {
	end, escaped := 1, false
	for ; end < len(text) && text[end] != text[0]; end++ {
		if text[end] == '\\' {
			end, escaped = end+1, true
		}
	}
	if end >= len(text) {
		return nil, nil, false
	}
	item, rest = text[1:end], text[end+1:]
	if !escaped {
		return item, rest, true
	}
	quoted := `"` + strings.NewReplacer(`\\`, `\\`, `\'`, `'`, `\"`, `\"`, `"`, `\"`, `\x`, `\u00`).Replace(string(item)) + `"`
	var decoded string
	err := json.Unmarshal([]byte(quoted), &decoded)
	return []byte(decoded), rest, err == nil
}

// expansion is the contacts of one record: each source with each target in each spell.
type expansion struct {
	sides       [2][][]byte
	spells      []spell // empty if the row has the one time
	listed      bool
	next, count int
}

func (x *expansion) size() int {
	return len(x.sides[source]) * len(x.sides[target]) * max(len(x.spells), 1)
}

// nextOfExpansion fills the row, which still has the rest of its record, if any contact is left.
func (r *Reader) nextOfExpansion() bool {
	x := &r.expansion
	if x.next == x.count {
		return false
	}
	pair, spells := x.next, len(x.spells)
	if spells > 0 {
		s := x.spells[x.next%spells]
		r.row.Start, r.row.End, r.row.Point, r.row.Open = s.start, s.end, s.point, s.open
		pair /= spells
	}
	targets := x.sides[target]
	r.row.Source, r.row.Target = x.sides[source][pair/len(targets)], targets[pair%len(targets)]
	x.next++
	r.admit()
	r.updatePace()
	return true
}
