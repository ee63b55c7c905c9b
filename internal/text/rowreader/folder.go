package rowreader

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
)

// Listing is what to read of a folder or an archive.
type Listing struct {
	Members    []Member
	PassedOver []string // files and folders that are worth a notice
}

// Member is a file that may be a table.
type Member struct {
	Path       string
	Partitions []Partition
}

// folder is a tree of files, wherever it is stored. Its paths are relative, with slashes.
type folder struct {
	ctx     context.Context
	paths   []string
	open    func(path string) (io.ReadCloser, error)
	tempDir string
}

// keeper is a program that keeps a log of which files in its folder count.
type keeper struct {
	what string
	mark string // how the name of the log starts
	list func(folder) ([]Member, error)
}

func keeperOf(member string) *keeper {
	_, k := findLog(member)
	return k
}

// findLog returns the folder, with its slash, that member is a log of.
func findLog(member string) (root string, _ *keeper) {
	if !strings.Contains(member, "_") {
		return "", nil
	}
	for _, k := range [...]keeper{
		{"a Delta table", deltaLog + "/", listDelta},
		{"the output of a Spark stream", streamLog + "/", listStreamOutput},
	} {
		at := strings.Index("/"+member, "/"+k.mark)
		if at < 0 {
			continue
		}
		root = member[:at]
		wanted, _ := judgeName(root+"table", false)
		if wanted {
			return root, &k
		}
	}
	return "", nil
}

// ListFolder picks the tables among the paths of all the files below a folder,
// and keeps their order. It opens only logs, such as that of a Delta table.
func ListFolder(ctx context.Context, paths []string, open func(path string) (io.ReadCloser, error), tempDir string) (Listing, error) {
	whole := folder{ctx, paths, open, tempDir}
	keepers := map[string]*keeper{}
	for _, member := range paths {
		root, k := findLog(member)
		if k != nil && (keepers[root] == nil || k.mark == deltaLog+"/") {
			keepers[root] = k
		}
	}
	kept := map[string][]string{} // the paths within each folder that has a log
	for _, member := range paths {
		root, found := rootOf(member, keepers)
		if found {
			kept[root] = append(kept[root], member[len(root):])
		} else if err := refuseUnreadTable(member); err != nil {
			return Listing{}, err
		}
	}
	dropped, err := uncommitted(whole)
	if err != nil {
		return Listing{}, err
	}
	fromJob := slices.ContainsFunc(paths, func(member string) bool { return path.Base(member) == "_SUCCESS" })
	var listing Listing
	mentioned := map[string]bool{}
	for _, member := range paths {
		root, found := rootOf(member, keepers)
		if found {
			members, err := whole.listKept(root, keepers[root], kept[root])
			if err != nil {
				return Listing{}, err
			}
			listing.Members, kept[root] = append(listing.Members, members...), nil
			continue
		}
		wanted, mention := judgeName(member, fromJob)
		if wanted && dropped[member] {
			wanted, mention = false, member
		}
		if wanted {
			listing.Members = append(listing.Members, Member{member, partitionsOf(member)})
		} else if mention != "" && !mentioned[mention] {
			listing.PassedOver, mentioned[mention] = append(listing.PassedOver, mention), true
		}
	}
	return listing, nil
}

// rootOf returns the innermost folder above member that has a keeper.
func rootOf(member string, keepers map[string]*keeper) (string, bool) {
	for end := len(member); len(keepers) > 0 && end >= 0; {
		end = strings.LastIndexByte(member[:end], '/')
		if keepers[member[:end+1]] != nil {
			return member[:end+1], true
		}
	}
	return "", false
}

// listKept asks a keeper about the paths within root. With none, it has been asked already.
func (f folder) listKept(root string, k *keeper, paths []string) ([]Member, error) {
	if paths == nil {
		return nil, nil
	}
	members, err := k.list(folder{f.ctx, paths, func(member string) (io.ReadCloser, error) { return f.open(root + member) }, f.tempDir})
	if err != nil && root == "" {
		return nil, fmt.Errorf("it is %s, and %w", k.what, err)
	}
	if err != nil {
		return nil, fmt.Errorf("%s is %s, and %w", Quote(root), k.what, err)
	}
	for i, member := range members {
		members[i] = Member{root + member.Path, joinPartitions(partitionsOf(root), member.Partitions)}
	}
	return members, nil
}

const hudiFolder = ".hoodie"

const tableAdvice = "its files include deleted rows and old versions: write its rows to Parquet with a program that reads such tables"

var (
	errHudi    = errors.New("it holds a Hudi table, which is not read, as " + tableAdvice)
	errIceberg = errors.New("it holds an Iceberg table, which is not read, as " + tableAdvice)
)

// refuseUnreadTable knows the kinds of table whose files are not simply their rows.
func refuseUnreadTable(member string) error {
	switch {
	case strings.Contains("/"+member+"/", "/"+hudiFolder+"/"):
		return errHudi
	case path.Base(path.Dir(member)) == "metadata" && strings.Contains(path.Base(member), ".metadata.json"):
		return errIceberg
	}
	return nil
}

// judgeName reports whether a path may be that of a table. If not, mention is
// the file or folder to tell the user of, or empty for hidden ones. In the
// output of a job, every name that starts with _ is the job's own.
func judgeName(member string, fromJob bool) (wanted bool, mention string) {
	parts := strings.Split(member, "/")
	if slices.ContainsFunc(parts, isHidden) {
		return false, ""
	}
	for i, part := range parts {
		part = strings.ToLower(part)
		isFile := i == len(parts)-1
		ofJob := strings.HasPrefix(part, "_") && !strings.Contains(part, "=") && (fromJob || isJobsOwn(part))
		if ofJob || isFile && isNoTable(part) {
			return false, strings.Join(parts[:i+1], "/")
		}
	}
	return true, ""
}

func isHidden(name string) bool {
	return strings.EqualFold(name, "__MACOSX") || strings.HasPrefix(name, ".") && name != "." && name != ".." ||
		strings.HasPrefix(name, "~$") || // the lock of an open workbook
		strings.HasSuffix(name, "_$folder$") // how Hadoop marks a folder in S3
}

// isJobsOwn knows the marks and the unfinished work of Spark, Hive, Impala and their kin.
func isJobsOwn(name string) bool {
	stem, _, _ := strings.Cut(name, ".")
	return slices.Contains([]string{"_success", "_metadata", "_common_metadata", "_temporary", "_tmp", "_task_tmp", "_impala_insert_staging", "__magic"}, stem) ||
		strings.HasPrefix(name, startedMark) || strings.HasPrefix(name, committedMark) || strings.HasPrefix(name, "__magic_job-")
}

func isNoTable(name string) bool {
	stem, _, _ := strings.Cut(name, ".")
	extension := path.Ext(name)
	// KONECT puts meta.NAME and ent.NAME.FIELD beside the edges in out.NAME.
	ofKonect := (stem == "meta" || stem == "ent") && extension != "" && !slices.Contains([]string{
		".csv", ".tsv", ".txt", ".dat", ".edges", ".json", ".jsonl", ".ndjson", ".parquet", ".arrow", ".feather", ".xlsx", ".gexf", ".gz", ".bz2", ".xz", ".zst", ".zip",
	}, extension)
	return ofKonect || slices.Contains([]string{"readme", "license", "licence"}, stem) || name == "thumbs.db" || name == "desktop.ini" ||
		slices.Contains([]string{
			".md", ".rst", ".pdf", ".docx", ".html", ".htm", ".bib", ".cff", ".png", ".jpg", ".jpeg", ".gif", ".svg", ".py", ".ipynb",
			".tg", ".crc", ".md5", ".sha256", "._copying_",
		}, extension)
}
