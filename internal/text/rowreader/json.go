package rowreader

import (
	"bytes"
	"cmp"
	"errors"
	"regexp"
	"strings"
)

// JSON is a series of objects, whose keys are the columns: one a line, in an
// array, or laid out over many lines.
type JSON struct {
	grid
	source  *lines
	objects *objectCutter // nil for JSON Lines
	charset charset
	columns map[string]int
	nested  []jsonField
	seen    []bool
	mended  []byte
	// Late is called with each key that the first objects did not have, which becomes the next column.
	Late func(name string) error
}

// jsonField is a column that lies inside a value.
type jsonField struct {
	column int
	buffer []byte
}

func startsJSON(head []byte) bool {
	head = skipComments(head)
	if len(head) == 0 || head[0] != '{' && head[0] != '[' {
		return false
	}
	return regexp.MustCompile(`^((\[\s*)?\{\s*"(\\.|[^"\\])*"\s*:|\[\s*\]\s*$|\[\s*\[\s*["0-9-][^\]]*\]\s*[,\]])`).Match(head)
}

func skipComments(head []byte) []byte {
	head = bytes.TrimSpace(bytes.TrimPrefix(head, []byte(byteOrderMark)))
	for isComment(head) && lineEnd(head) >= 0 {
		head = bytes.TrimSpace(head[lineEnd(head):])
	}
	return head
}

func openJSON(source *lines, charset charset) (Table, error) {
	j := &JSON{source: source, charset: charset, columns: map[string]int{}}
	sample, err := j.sample()
	if err != nil {
		return nil, err
	}
	var inside fieldSet
	for _, object := range sample {
		object, fault := j.valid(bytes.TrimSpace(object))
		if fault != "" {
			continue
		}
		for key, value := range jsonMembers(object) {
			j.columnOf(key)
			inside.add(string(key), value, 0)
		}
	}
	j.fields = inside.paths
	if len(j.names) == 0 && len(sample) > 0 {
		return nil, errors.New("it starts as JSON, but its first rows are no valid objects: write an array of objects, or one object a line")
	}
	return j, nil
}

// sample returns the first objects, and settles how they are laid out.
func (j *JSON) sample() ([][]byte, error) {
	if !j.isOneALine(skipComments(j.source.peek(sampleBytes))) {
		j.objects = &objectCutter{source: j.source}
		return j.objects.sample()
	}
	if _, _, err := j.source.extend(0); err != nil {
		return nil, errLongObject(err)
	}
	return sampleOf(j.source, lineEnd), nil
}

// isOneALine goes by the first object. Lines are preferred, as one that is cut short is then just one bad row.
func (j *JSON) isOneALine(head []byte) bool {
	if head[0] != '{' {
		return false
	}
	var scanner valueScanner
	length, whole := scanner.scan(head)
	end := lineEnd(head)
	if end < 0 {
		end = len(head)
	}
	if !whole {
		return end == len(head) || bytes.HasPrefix(bytes.TrimSpace(head[end:]), []byte("{"))
	}
	_, fault := j.valid(head[:length])
	return fault != "" || length <= end && len(bytes.TrimSpace(head[length:end])) == 0
}

// Add implements [Named]. It also takes a key that has not appeared yet.
func (j *JSON) Add(field string) {
	if strings.Contains(field, ".") {
		j.nested = append(j.nested, jsonField{column: len(j.names)})
	}
	j.addKey(field)
}

func (j *JSON) addKey(key string) {
	j.columns[key], j.seen = len(j.names), append(j.seen, false)
	j.grid.Add(key)
}

// columnOf returns -1 for a key too many.
func (j *JSON) columnOf(key []byte) (column int, isNew bool) {
	column, known := j.columns[string(key)]
	if known {
		return column, false
	}
	if len(j.names) >= maxCells {
		return -1, false
	}
	j.addKey(string(key))
	return len(j.names) - 1, true
}

// Seen implements [Named].
func (j *JSON) Seen(column int) bool { return !j.has(column) || j.seen[column] }

// Select implements [Named].
func (j *JSON) Select([]int) error { return nil }

// Format implements [Table].
func (j *JSON) Format() string {
	if j.objects != nil {
		return "JSON"
	}
	return "JSON Lines"
}

// Unit implements [Named].
func (j *JSON) Unit() string {
	if j.objects != nil {
		return "object"
	}
	return "line"
}

// Next implements [Table].
func (j *JSON) Next() (*Record, error) {
	r := &j.record
	text, err := j.nextText()
	if err != nil {
		return nil, err
	}
	r.Raw, err = j.charset.recode(text, r.Line, false)
	if err != nil {
		return nil, err
	}
	clear(r.Cells)
	clear(j.nestings)
	text, r.Fault = j.valid(r.Raw)
	if r.Fault != "" {
		return r, nil
	}
	return r, j.fill(text)
}

func (j *JSON) nextText() ([]byte, error) {
	if j.objects != nil {
		j.record.Line++
		return j.objects.next()
	}
	for {
		line, err := j.source.next()
		if err != nil {
			return nil, err
		}
		line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte(byteOrderMark)))
		if len(line) > 0 && !isComment(line) {
			j.record.Line = j.source.number
			return line, nil
		}
	}
}

// fill sets the cells from a valid object. Null leaves its cell empty.
func (j *JSON) fill(object []byte) error {
	for key, value := range jsonMembers(object) {
		column, isNew := j.columnOf(key)
		if isNew && j.Late != nil {
			if err := j.Late(string(key)); err != nil {
				return err
			}
		}
		if column >= 0 {
			j.set(column, value, j.names[column])
		}
	}
	for i := range j.nested {
		field := &j.nested[i]
		path := j.names[field.column]
		found := jsonFinder{path: path, items: field.buffer[:0]}
		found.inObject(object, 0)
		field.buffer = found.items
		if found.list != "" {
			field.buffer = append(bytes.TrimSuffix(found.items, []byte(",")), ']')
			found.value = field.buffer
		}
		if found.value != nil {
			j.set(field.column, found.value, cmp.Or(found.list, path))
		}
	}
	return nil
}

// set takes a value as it is written, and the path that it has if it is a list.
func (j *JSON) set(column int, value []byte, path string) {
	j.record.Cells[column], j.seen[column] = jsonText(value), true
	j.nestings[column] = nesting{object: value[0] == '{'}
	if value[0] == '[' {
		j.nestings[column].list = path
	}
}
