package rowreader

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"
)

const (
	deltaLog    = "_delta_log"
	deltaAdvice = "write its rows to Parquet with a Delta reader"
)

// deltaAction is a line of a commit or a row of a checkpoint, as far as reading needs it.
type deltaAction struct {
	Add      *deltaFile     `parquet:"add,optional"`
	Remove   *deltaFile     `parquet:"-"` // in a checkpoint it is only a tombstone
	Sidecar  *deltaSidecar  `parquet:"sidecar,optional"`
	MetaData *deltaMetadata `parquet:"metaData,optional"`
	Protocol *deltaProtocol `parquet:"protocol,optional"`
}

type deltaFile struct {
	Path            string            `parquet:"path,optional"`
	PartitionValues map[string]string `parquet:"partitionValues,optional"`
	DeletionVector  *struct {
		Cardinality int64 `parquet:"cardinality,optional"`
	} `parquet:"deletionVector,optional"`
}

type deltaSidecar struct {
	Path string `parquet:"path,optional"`
}

type deltaMetadata struct {
	SchemaString string `parquet:"schemaString,optional"`
}

type deltaProtocol struct {
	MinReaderVersion int32    `parquet:"minReaderVersion,optional"`
	ReaderFeatures   []string `parquet:"readerFeatures,optional,list"`
}

// deltaTable is the state that a log has reached.
type deltaTable struct {
	folder
	files    map[string]*deltaFile
	metadata deltaMetadata
	protocol deltaProtocol
}

// listDelta returns the files of the latest version of a Delta table.
func listDelta(f folder) ([]Member, error) {
	checkpoint, commits, err := deltaLogs(f.paths)
	if err != nil {
		return nil, err
	}
	t := &deltaTable{folder: f, files: map[string]*deltaFile{}}
	if err := t.restore(checkpoint); err != nil {
		return nil, err
	}
	for _, name := range commits {
		if err := t.commit(name); err != nil {
			return nil, err
		}
	}
	if err := t.checkFeatures(); err != nil {
		return nil, err
	}
	columns, err := t.columns()
	if err != nil {
		return nil, err
	}
	return t.members(columns)
}

// deltaLogs returns the parts of the latest whole checkpoint, and the commits after it in order.
func deltaLogs(paths []string) (checkpoint, commits []string, err error) {
	const digits = 20
	byVersion := map[int64]string{}
	parts := map[string][]string{} // by version and number of parts
	from, latest := int64(0), int64(-1)
	for _, name := range paths {
		words := strings.Split(path.Base(name), ".")
		version, err := strconv.ParseInt(words[0], 10, 64)
		if err != nil || len(words[0]) != digits || len(words) < 2 || path.Dir(name) != deltaLog {
			continue
		}
		if len(words) == 2 && words[1] == "json" {
			byVersion[version], latest = name, max(latest, version)
		}
		if words[1] != "checkpoint" || !slices.Contains([]string{".json", ".parquet"}, path.Ext(name)) {
			continue
		}
		found, needed := []string{name}, 1
		if len(words) == 5 { // VERSION.checkpoint.PART.PARTS.parquet
			key := words[0] + words[3]
			parts[key] = append(parts[key], name)
			found = parts[key]
			needed, _ = strconv.Atoi(words[3]) // else 0, which never matches
		}
		if len(found) == needed && version >= from {
			checkpoint, from = found, version+1
		}
	}
	for version := from; version <= latest || checkpoint == nil && version == 0; version++ {
		if byVersion[version] == "" {
			return nil, nil, fmt.Errorf("its log lacks version %d: copy the whole table", version)
		}
		commits = append(commits, byVersion[version])
	}
	return checkpoint, commits, nil
}

func (t *deltaTable) apply(action deltaAction) {
	if action.Add != nil {
		t.files[unescapePath(action.Add.Path)] = action.Add
	}
	if action.MetaData != nil {
		t.metadata = *action.MetaData
	}
	if action.Protocol != nil {
		t.protocol = *action.Protocol
	}
}

// commit applies removals first, as one commit may remove a file and add it again, in any order.
func (t *deltaTable) commit(name string) error {
	var actions []deltaAction
	err := readLog(t.folder, name, func(action deltaAction) {
		if action.Remove != nil {
			delete(t.files, unescapePath(action.Remove.Path))
		} else {
			actions = append(actions, action)
		}
	})
	for _, action := range actions {
		t.apply(action)
	}
	return err
}

func (t *deltaTable) restore(checkpoint []string) error {
	var sidecars []string
	use := func(action deltaAction) {
		t.apply(action)
		if action.Sidecar != nil {
			sidecars = append(sidecars, deltaLog+"/_sidecars/"+path.Base(unescapePath(action.Sidecar.Path)))
		}
	}
	for _, name := range checkpoint {
		if err := t.readCheckpoint(name, use); err != nil {
			return err
		}
	}
	for _, name := range sidecars {
		if err := t.readCheckpoint(name, t.apply); err != nil {
			return err
		}
	}
	return nil
}

func (t *deltaTable) readCheckpoint(name string, use func(deltaAction)) error {
	if path.Ext(name) == ".json" {
		return readLog(t.folder, name, use)
	}
	if err := t.readParquetLog(name, use); err != nil {
		return fmt.Errorf("its checkpoint %s cannot be read: %w", Quote(path.Base(name)), err)
	}
	return nil
}

func (t *deltaTable) readParquetLog(name string, use func(deltaAction)) (err error) {
	defer survive(kindParquet, &err)
	opened, err := t.open(name)
	if err != nil {
		return err
	}
	files := &Files{ctx: t.ctx, config: Config{TempDir: t.tempDir}, closers: []io.Closer{opened}}
	defer files.Close()
	whole, err := files.randomAccess(opened, cancellable{t.ctx, opened})
	if err != nil {
		return err
	}
	file, err := openParquetFile(whole)
	if err != nil {
		return err
	}
	rows := parquet.NewGenericReader[deltaAction](file)
	defer rows.Close()
	for {
		actions := make([]deltaAction, valuesPerBatch) // anew, as use keeps what they point to
		n, err := rows.Read(actions)
		for _, action := range actions[:n] {
			use(action)
		}
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// checkFeatures refuses what would change the meaning of the files. Deletion
// vectors and column mapping do so only where they are used.
func (t *deltaTable) checkFeatures() error {
	const newestReader = 3
	harmless := []string{
		"columnMapping", "deletionVectors", "timestampNtz", "v2Checkpoint", "vacuumProtocolCheck",
		"typeWidening", "typeWidening-preview", "variantType", "variantType-preview", "variantShredding", "variantShredding-preview",
	}
	if t.protocol.MinReaderVersion > newestReader {
		return fmt.Errorf("it needs a reader of version %d: %s", t.protocol.MinReaderVersion, deltaAdvice)
	}
	for _, feature := range t.protocol.ReaderFeatures {
		if !slices.Contains(harmless, feature) {
			return fmt.Errorf("it uses the feature %s, which is not read: %s", Quote(feature), deltaAdvice)
		}
	}
	return nil
}

type deltaSchema struct {
	Fields []struct {
		Name     string
		Metadata struct {
			PhysicalName string `json:"delta.columnMapping.physicalName"`
		}
	}
}

func (t *deltaTable) columns() ([]string, error) {
	var schema deltaSchema
	if err := json.Unmarshal([]byte(t.metadata.SchemaString), &schema); err != nil {
		return nil, fmt.Errorf("its log has no schema that can be read: %w", err)
	}
	var names []string
	for _, field := range schema.Fields {
		if cmp.Or(field.Metadata.PhysicalName, field.Name) != field.Name {
			return nil, fmt.Errorf("its files have another name for the column %s (column mapping), which is not read: %s", Quote(field.Name), deltaAdvice)
		}
		names = append(names, field.Name)
	}
	return names, nil
}

// members gives each file every column of the table as a partition. A file's
// own columns win, so one that is older than a column has it empty.
func (t *deltaTable) members(columns []string) ([]Member, error) {
	var members []Member
	for _, name := range t.paths {
		file := t.files[name]
		if file == nil {
			continue
		}
		if file.DeletionVector != nil && file.DeletionVector.Cardinality > 0 {
			return nil, errors.New("it marks deleted rows with deletion vectors, which are not read: run REORG TABLE ... APPLY (PURGE) on it, or " + deltaAdvice)
		}
		member := Member{Path: name}
		for _, column := range columns {
			member.Partitions = append(member.Partitions, Partition{column, file.PartitionValues[column]})
		}
		members = append(members, member)
		delete(t.files, name)
	}
	if len(t.files) > 0 {
		return nil, fmt.Errorf("its file %s is not in the folder: copy the whole table, or %s", Quote(slices.Min(slices.Collect(maps.Keys(t.files)))), deltaAdvice)
	}
	return members, nil
}
