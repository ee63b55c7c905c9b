package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
)

// inputs is what the command's arguments come to.
type inputs struct {
	files      []string // a local path is absolute, as a worker may run elsewhere
	passedOver []string
}

// expand finds the files to read. An argument is the file of that name if there is
// one, or else the folder, or else a pattern. Below a folder, and among the matches
// of a pattern, the rules of a local build's folders choose what is a table.
func expand(ctx context.Context, arguments []string) (*inputs, error) {
	in := &inputs{}
	for _, argument := range arguments {
		files, passedOver := len(in.files), len(in.passedOver)
		err := in.add(ctx, argument)
		switch {
		case err != nil:
			return nil, err
		case len(in.files) > files:
		case len(in.passedOver) > passedOver:
			return nil, fmt.Errorf("%s holds no table, only such files as %s; name one in full to read it", argument, in.passedOver[passedOver])
		default:
			return nil, fmt.Errorf("no file matches %s", argument)
		}
	}
	return in, nil
}

func (in *inputs) notice() string {
	const shown = 5
	switch n := len(in.passedOver); {
	case n == 0:
		return ""
	case n > shown:
		return fmt.Sprintf("passed over %s and %d more\n", strings.Join(in.passedOver[:shown], ", "), n-shown)
	default:
		return "passed over " + strings.Join(in.passedOver, ", ") + "\n"
	}
}

func (in *inputs) add(ctx context.Context, argument string) error {
	if isLocal(argument) {
		return in.addLocal(ctx, argument)
	}
	s, err := storeOf(argument)
	if err != nil {
		return err
	}
	_, key := splitName(argument)
	if key != "" && !strings.HasSuffix(key, "/") {
		found, err := s.exists(ctx, argument)
		if err != nil {
			return err
		}
		if found {
			in.files = append(in.files, argument)
			return nil
		}
	}
	below, err := s.list(ctx, asFolder(argument))
	if err != nil {
		return err
	}
	if len(below) > 0 || key == "" {
		return in.addObjects(ctx, s, asFolder(argument), below, "*")
	}
	base, pattern := splitPattern(key)
	base = strings.TrimSuffix(argument, key) + base
	whole, err := mustListWhole(ctx, s, base, pattern)
	if err != nil {
		return err
	}
	if whole {
		below, err = s.list(ctx, base)
	} else {
		below, err = s.list(ctx, base+literalStart(pattern))
		// Subfolders stay whole for now, as each may be a table with a log.
		below = slices.DeleteFunc(below, func(name string) bool { return !mayHold(pattern, name[len(base):]) })
	}
	if err != nil {
		return err
	}
	return in.addObjects(ctx, s, base, below, pattern)
}

// addObjects adds those of the names, all below base, that are tables and match.
func (in *inputs) addObjects(ctx context.Context, s store, base string, names []string, pattern string) error {
	if err := refusePartOfTable(ctx, s, base); err != nil {
		return err
	}
	var paths []string
	for _, name := range names {
		if !strings.HasSuffix(name, "/") { // consoles make such empty objects for folders
			paths = append(paths, name[len(base):])
		}
	}
	// The order of a walk through folders, which numbers the rows as a local build does.
	slices.SortFunc(paths, func(a, b string) int { return slices.Compare(strings.Split(a, "/"), strings.Split(b, "/")) })
	tables, err := in.chooseTables(ctx, base, paths, pattern)
	for _, table := range tables {
		if matches(pattern, table) {
			in.files = append(in.files, base+table)
		}
	}
	return err
}

func (in *inputs) chooseTables(ctx context.Context, base string, paths []string, pattern string) (tables []string, err error) {
	listing, err := rowreader.ListFolder(ctx, paths, func(path string) (io.ReadCloser, error) { return open(ctx, base+path) }, "")
	for _, member := range listing.Members {
		tables = append(tables, member.Path)
	}
	for _, path := range listing.PassedOver {
		if matches(pattern, path) {
			in.passedOver = append(in.passedOver, base+path)
		}
	}
	return tables, about(base, err)
}

func (in *inputs) addLocal(ctx context.Context, argument string) error {
	if _, err := os.Stat(argument); err == nil {
		name, err := filepath.Abs(argument)
		if err != nil {
			return err
		}
		return in.addLocalTables(ctx, name, anyName)
	}
	// The name of the current folder is no part of the pattern.
	base, pattern := splitPattern(filepath.ToSlash(argument))
	base, err := filepath.Abs(base)
	if err != nil {
		return err
	}
	base = asFolder(filepath.ToSlash(base))
	if err := refusePartOfTable(ctx, disk{}, base); err != nil {
		return err
	}
	return in.addLocalMatches(ctx, base, pattern)
}

// addLocalMatches follows the pattern one folder at a time.
func (in *inputs) addLocalMatches(ctx context.Context, base, pattern string) error {
	info, err := os.Stat(base)
	if err != nil || !info.IsDir() {
		return nil //nolint:nilerr // there is no match here
	}
	whole, err := mustListWhole(ctx, disk{}, base, pattern)
	if err != nil {
		return err
	}
	step, rest, _ := strings.Cut(pattern, "/")
	if whole || step == "**" || !doublestar.ValidatePattern(step) {
		return in.addLocalTables(ctx, base, func(name string) bool { return matches(pattern, filepath.ToSlash(name)[len(base):]) })
	}
	entries, err := os.ReadDir(base)
	if err != nil {
		return err
	}
	var names []string
	for _, entry := range entries {
		if matches(step, entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	names, err = in.chooseTables(ctx, base, names, pattern)
	for i := 0; i < len(names) && err == nil; i++ {
		if rest == "" {
			err = in.addLocalTables(ctx, base+names[i], anyName)
		} else {
			err = in.addLocalMatches(ctx, asFolder(base+names[i]), rest)
		}
	}
	return err
}

func anyName(string) bool { return true }

// addLocalTables adds a file, or lists a folder as a local build does.
func (in *inputs) addLocalTables(ctx context.Context, name string, wanted func(name string) bool) error {
	files, err := rowreader.NewFiles(ctx, []string{filepath.Clean(name)}, rowreader.Config{})
	if err != nil {
		return err
	}
	defer files.Close()
	for _, name := range files.Names() {
		if wanted(name) {
			in.files = append(in.files, name)
		}
	}
	in.passedOver = append(in.passedOver, files.PassedOver...)
	return nil
}

func asFolder(name string) string { return strings.TrimSuffix(name, "/") + "/" }

// mustListWhole reports whether the folder has a log that says which of its files
// count, and that must be held against all of them.
func mustListWhole(ctx context.Context, s store, folder, pattern string) (bool, error) {
	if !doublestar.ValidatePattern(pattern) {
		return false, fmt.Errorf("%w: %s%s is no file, and no valid pattern", errUsage, folder, pattern)
	}
	return holdsAny(ctx, s, folder, "_delta_log/", "_spark_metadata/", ".hoodie/")
}

func holdsAny(ctx context.Context, s store, folder string, subfolders ...string) (bool, error) {
	for _, subfolder := range subfolders {
		found, err := s.list(ctx, folder+subfolder)
		if err != nil || len(found) > 0 {
			return err == nil, err
		}
	}
	return false, nil
}

// refusePartOfTable stops a partition's folder from being read without the log above it.
func refusePartOfTable(ctx context.Context, s store, folder string) error {
	for table := folder; strings.Contains(path.Base(table), "="); {
		table, _ = path.Split(strings.TrimSuffix(table, "/"))
		logged, err := holdsAny(ctx, s, table, "_delta_log/", ".hoodie/")
		if err != nil {
			return err
		}
		if logged {
			return fmt.Errorf("%s is part of the table %s, whose log says which files count: give the table's folder, or a pattern that starts in it", folder, table)
		}
	}
	return nil
}
