package rowreader

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// listLocal returns a file of the operating system, or the tables in a folder.
func (f *Files) listLocal(root string) ([]entry, error) {
	info, err := os.Stat(root)
	if err != nil {
		return nil, err
	}
	if !info.IsDir() {
		f.total += info.Size()
		file := localEntry(root, partitionsOf(filepath.ToSlash(root)))
		if filepath.Ext(root) == ".parquet" && exists(abovePartitions(filepath.Dir(root)), deltaLog) {
			file.note = "it lies in a Delta table, and may hold rows that the table has deleted; give the table's folder to read only those that count"
		}
		return []entry{file}, nil
	}
	paths, err := walk(nil, root, "", []fs.FileInfo{info})
	if err != nil {
		return nil, err
	}
	full := func(member string) string { return filepath.Join(root, filepath.FromSlash(member)) }
	listing, err := ListFolder(f.ctx, paths, func(member string) (io.ReadCloser, error) { return os.Open(full(member)) }, f.config.TempDir)
	if err == nil {
		err = refusePartOfTable(root)
	}
	if err != nil {
		return nil, fmt.Errorf("the folder %q: %w", root, err)
	}
	if len(listing.Members) == 0 {
		return nil, fmt.Errorf("the folder %q has no files to read", root)
	}
	for _, member := range listing.PassedOver {
		f.PassedOver = append(f.PassedOver, full(member))
	}
	above := partitionsOf(filepath.ToSlash(root) + "/")
	var entries []entry
	for _, member := range listing.Members {
		info, err := os.Stat(full(member.Path))
		if err != nil {
			return nil, err
		}
		f.total += info.Size()
		entries = append(entries, localEntry(full(member.Path), joinPartitions(above, member.Partitions)))
	}
	return entries, nil
}

func localEntry(name string, partitions []Partition) entry {
	return entry{name: name, partitions: partitions, open: func() (io.ReadCloser, error) { return os.Open(name) }}
}

// walk appends the paths below a folder of root, following links. A hidden folder stands for its files.
func walk(paths []string, root, folder string, above []fs.FileInfo) ([]string, error) {
	children, err := os.ReadDir(filepath.Join(root, filepath.FromSlash(folder)))
	if err != nil {
		return nil, err
	}
	for _, child := range children {
		member := path.Join(folder, child.Name())
		if child.Type().IsRegular() || strings.HasPrefix(child.Name(), ".") {
			paths = append(paths, member)
			continue
		}
		info, err := os.Stat(filepath.Join(root, filepath.FromSlash(member)))
		if err != nil || !info.IsDir() {
			paths = append(paths, member) // a broken link is an error only if it is wanted
			continue
		}
		if slices.ContainsFunc(above, func(other fs.FileInfo) bool { return os.SameFile(other, info) }) {
			continue // a link back up
		}
		paths, err = walk(paths, root, member, append(above, info))
		if err != nil {
			return nil, err
		}
	}
	return paths, nil
}

// abovePartitions returns the absolute path of folder, less the name=value folders at its end.
func abovePartitions(folder string) string {
	if absolute, err := filepath.Abs(folder); err == nil {
		folder = absolute
	}
	for strings.Contains(filepath.Base(folder), "=") {
		folder = filepath.Dir(folder)
	}
	return folder
}

func exists(folder, name string) bool {
	_, err := os.Stat(filepath.Join(folder, name))
	return err == nil
}

// refusePartOfTable stops a folder from being read without the log that lies above it.
func refusePartOfTable(folder string) error {
	table := abovePartitions(folder)
	if exists(table, deltaLog) && !exists(folder, deltaLog) {
		return fmt.Errorf("it is part of the Delta table %q, and only the table's log says which of its files count: give the table's folder", table)
	}
	if exists(table, hudiFolder) {
		return errHudi
	}
	if filepath.Base(table) == "data" {
		siblings, _ := os.ReadDir(filepath.Join(table, "..", "metadata")) // as a rule there is no such folder
		for _, sibling := range siblings {
			if err := refuseUnreadTable("metadata/" + sibling.Name()); err != nil {
				return err
			}
		}
	}
	return nil
}
