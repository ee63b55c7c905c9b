package rowreader

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
)

const (
	streamLog     = "_spark_metadata"
	startedMark   = "_started_"
	committedMark = "_committed_"
)

// readLog decodes each line of a log that is a JSON object, and passes it to use.
func readLog[T any](f folder, name string, use func(T)) error {
	file, err := f.open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	source := &lines{in: cancellable{f.ctx, file}}
	for {
		line, err := source.next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil && (len(line) == 0 || source.number == 1 && string(line) == "v1") {
			continue
		}
		var value T
		if err == nil {
			err = json.Unmarshal(line, &value)
		}
		if err != nil {
			return fmt.Errorf("its log %s cannot be read: %w", Quote(name), err)
		}
		use(value)
	}
}

// listStreamOutput leaves out the files of batches that failed, and were written again.
func listStreamOutput(f folder) ([]Member, error) {
	batches := map[int]string{}
	first := 0 // a compact log holds all before it
	for _, name := range f.paths {
		number, compact := strings.CutSuffix(strings.TrimPrefix(name, streamLog+"/"), ".compact")
		batch, err := strconv.Atoi(number)
		if err != nil || path.Dir(name) != streamLog {
			continue
		}
		batches[batch] = name
		if compact {
			first = max(first, batch)
		}
	}
	// The log has the paths of the machine that wrote it, but each attempt gives its files new names.
	committed := map[string]bool{}
	for _, batch := range slices.Sorted(maps.Keys(batches)) {
		if batch < first {
			continue
		}
		err := readLog(f, batches[batch], func(file struct{ Path, Action string }) {
			committed[path.Base(unescapePath(file.Path))] = file.Action != "delete"
		})
		if err != nil {
			return nil, err
		}
	}
	var members []Member
	for _, name := range f.paths {
		if committed[path.Base(name)] {
			members = append(members, Member{name, partitionsOf(name)})
		}
	}
	return members, nil
}

// uncommitted returns the files that Databricks has replaced or has not finished, by the marks beside them.
func uncommitted(f folder) (map[string]bool, error) {
	dropped, marks := map[string]bool{}, map[string]bool{}
	for _, name := range f.paths {
		dir, base := path.Split(name)
		if strings.HasPrefix(base, startedMark) {
			marks[name] = true
		}
		if !strings.HasPrefix(base, committedMark) {
			continue
		}
		marks[name] = true
		err := readLog(f, name, func(commit struct{ Removed []string }) {
			for _, removed := range commit.Removed {
				dropped[dir+removed] = true
			}
		})
		if err != nil {
			return nil, err
		}
	}
	for _, name := range f.paths {
		dir, base := path.Split(name)
		_, rest, found := strings.Cut(base, "-tid-")
		transaction, _, _ := strings.Cut(rest, "-")
		if found && marks[dir+startedMark+transaction] && !marks[dir+committedMark+transaction] {
			dropped[name] = true
		}
	}
	return dropped, nil
}
