package rowreader

import (
	"net/url"
	"slices"
	"strings"
)

// Partition is a name=value folder, which is a column of the files below it. An empty value is missing.
type Partition struct{ Name, Value string }

// partitionsOf reads the folders of a slash-separated path as Hive writes them.
func partitionsOf(path string) []Partition {
	var partitions []Partition
	parts := strings.Split(path, "/")
	for _, folder := range parts[:len(parts)-1] {
		name, value, found := strings.Cut(folder, "=")
		if !found || name == "" {
			continue
		}
		if value == "__HIVE_DEFAULT_PARTITION__" {
			value = ""
		}
		partitions = joinPartitions(partitions, []Partition{{unescapePath(name), unescapePath(value)}})
	}
	return partitions
}

// unescapePath leaves text such as "50%" as it is.
func unescapePath(text string) string {
	plain, err := url.PathUnescape(text)
	if err != nil {
		return text
	}
	return plain
}

// joinPartitions lets the inner of two folders with one name win.
func joinPartitions(outer, inner []Partition) []Partition {
	var names []string
	for _, p := range inner {
		names = append(names, p.Name)
	}
	return append(withoutNames(outer, names), inner...)
}

func withoutNames(partitions []Partition, names []string) []Partition {
	return slices.DeleteFunc(slices.Clone(partitions), func(p Partition) bool {
		return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, p.Name) })
	})
}
