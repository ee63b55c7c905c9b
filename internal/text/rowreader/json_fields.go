package rowreader

import "bytes"

// jsonFinder follows a path such as to.id through objects, and through the items of lists.
type jsonFinder struct {
	path  string
	value []byte // if no list was on the way
	list  string // the path of the first that was
	items []byte // the start of an array of the values below it
}

// inObject looks for path[from:].
func (f *jsonFinder) inObject(object []byte, from int) {
	found := false
	for key, value := range jsonMembers(object) {
		if isWithin(f.path[from:], View(key)) {
			f.inValue(value, from+len(key))
			found = true
		}
	}
	if !found && f.list != "" {
		f.items = append(f.items, "null,"...)
	}
}

// inValue takes the value at path[:at].
func (f *jsonFinder) inValue(value []byte, at int) {
	switch {
	case at == len(f.path) && f.list == "":
		f.value = value
	case at == len(f.path):
		f.items = append(append(f.items, value...), ',')
	case value[0] == '{':
		f.inObject(value, at+len("."))
	case value[0] == '[':
		if f.list == "" {
			f.list, f.items = f.path[:at], append(f.items, '[')
		}
		for item := range jsonItems(value) {
			f.inValue(item, at)
		}
	case f.list != "":
		f.items = append(f.items, "null,"...)
	}
}

// fieldSet gathers the paths of the single values inside objects, to offer to the user.
type fieldSet struct {
	paths []string
	known map[string]bool
}

func (s *fieldSet) add(path string, value []byte, depth int) {
	const mostFields, deepest = 1000, 8
	switch {
	case len(s.paths) == mostFields || depth > deepest:
	case value[0] == '{':
		for key, inner := range jsonMembers(value) {
			s.add(path+"."+string(key), inner, depth+1)
		}
	case value[0] == '[' && bytes.IndexByte(value, '{') >= 0:
		for item := range jsonItems(value) {
			s.add(path, item, depth+1)
			break // the first stands for all
		}
	case depth > 0 && !s.known[path]:
		if s.known == nil {
			s.known = map[string]bool{}
		}
		s.paths, s.known[path] = append(s.paths, path), true
	}
}

func fieldsInside(path string, value []byte) []string {
	var inside fieldSet
	inside.add(path, value, 0)
	return inside.paths
}
