package edgelist

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func folderOf(t *testing.T, namesAndTexts ...string) string {
	root := t.TempDir()
	for i := 0; i < len(namesAndTexts); i += 2 {
		path := filepath.Join(root, filepath.FromSlash(namesAndTexts[i]))
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
		require.NoError(t, os.WriteFile(path, []byte(namesAndTexts[i+1]), 0o600))
	}
	return root
}

// requireFolder reads files from a folder, from the one above it, and from a zip.
func requireFolder(t *testing.T, files []string, want ...string) {
	t.Helper()
	below := slices.Clone(files)
	for i := 0; i < len(below); i += 2 {
		below[i] = "table/" + below[i]
	}
	root := folderOf(t, below...)
	for _, path := range []string{root, filepath.Join(root, "table"), "-"} {
		options := Options{}
		options.Stdin = strings.NewReader(zipped(t, below...))
		rows, _, err := readAll([]string{path}, options)
		require.NoError(t, err, path)
		assert.ElementsMatch(t, want, rows, path)
	}
}

func requireFolderRefused(t *testing.T, files []string, parts ...string) {
	t.Helper()
	_, _, err := readAll([]string{folderOf(t, files...)}, Options{SkipBad: true})
	requireError(t, err, parts...)
	requireRefusal(t, zipped(t, files...), Options{}, parts...)
}

func contactAt(time int) string { return fmt.Sprintf("u,v,t\na,b,%d\n", time) }

func TestOutputOfJobs(t *testing.T) {
	spark := []string{"part-0.csv", contactAt(1), ".part-0.csv.crc", "\x00", "_SUCCESS", "", "_temporary/0/task/part-0.csv", contactAt(1)}
	requireFolder(t, spark, "a>b 1")
	requireFolder(t, append(spark, "_logs/history", "?", "_day=1/part-1.csv", contactAt(2)), "a>b 1", "a>b 2")
	requireFolder(t, []string{"_calls.csv", contactAt(1), "_old/a.csv", contactAt(2), "plot.PNG", "\x89PNG", "~$calls.xlsx", "\x00"}, "a>b 1", "a>b 2")

	everything, err := filepath.Glob(filepath.Join(folderOf(t, spark...), "[^.]*"))
	require.NoError(t, err)
	rows, report, err := readAll(everything, Options{})
	require.NoError(t, err)
	assert.Equal(t, []string{"a>b 1"}, rows)
	assert.Contains(t, report.String(), "passed over")

	requireFolder(t, []string{
		"_started_1", "", "_committed_1", `{"added":["part-0-tid-1-a.csv"],"removed":[]}`, "part-0-tid-1-a.csv", contactAt(1),
		"_started_2", "", "_committed_2", `{"added":["part-0-tid-2-a.csv"],"removed":["part-0-tid-1-a.csv"]}`, "part-0-tid-2-a.csv", contactAt(2),
		"_started_3", "", "part-0-tid-3-a.csv", contactAt(3),
	}, "a>b 2")
	requireFolder(t, []string{
		"_spark_metadata/9.compact", "v1\n" + `{"path":"s3://bucket/out/part-a.csv","action":"add"}`, "part-a.csv", contactAt(1),
		"_spark_metadata/10", "v1\n" + `{"path":"s3://bucket/out/part-c.csv","action":"add"}`, "part-b.csv", contactAt(2), "part-c.csv", contactAt(2),
	}, "a>b 1", "a>b 2")
}

func TestPartitionFolders(t *testing.T) {
	type edge struct{ Source, Target string }
	files := []string{
		"time=2024-01-15 10%3A00%3A00/end=__HIVE_DEFAULT_PARTITION__/a.parquet", parquetOf(t, edge{"a", "b"}),
		"time=2024-01-16/end=2024-01-17/a.csv", "source,target\nb,c\n",
	}
	want := []string{"a>b 2024-01-15T10:00:00Z..", "b>c 2024-01-16T00:00:00Z..2024-01-17T00:00:00Z"}
	requireFolder(t, files, want...)
	requireRows(t, tarred(t, files...), Options{}, want...)
	rows, _, err := readAll([]string{"store://bucket/" + files[0]}, Options{Open: func(string) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader(files[1])), nil
	}})
	require.NoError(t, err)
	assert.Equal(t, want[:1], rows)
	requireFolder(t, []string{"t=7/a.json", `{"u":"a","v":"b","t":1}`, "t=8/a.csv", contactAt(2)}, "a>b 1", "a>b 2")
}

func deltaLog(version int, suffix string) string {
	return fmt.Sprintf("_delta_log/%020d.%s", version, suffix)
}

func deltaSchema(columns ...string) string {
	return `{"type":"struct","fields":[{"name":"` + strings.Join(columns, `"},{"name":"`) + `"}]}`
}

func deltaMetadata(schema string) string {
	return fmt.Sprintf(`{"metaData":{"schemaString":%q}}`+"\n", schema)
}

func deltaAdd(path string) string { return fmt.Sprintf(`{"add":{"path":%q}}`+"\n", path) }

func deltaRemove(path string) string { return fmt.Sprintf(`{"remove":{"path":%q}}`+"\n", path) }

func deltaData(t *testing.T, time int32) string {
	return parquetOf(t, struct {
		U, V string
		T    int32
	}{"a", "b", time})
}

func TestDeltaLog(t *testing.T) {
	files := []string{
		"1.parquet", deltaData(t, 1), "a b/2.parquet", deltaData(t, 2), "3.parquet", deltaData(t, 3), "unfinished.parquet", deltaData(t, 4),
		"_change_data/1.parquet", deltaData(t, 5), deltaLog(0, "crc"), "{}",
		deltaLog(0, "json"), deltaMetadata(deltaSchema("u", "v", "t")) + deltaAdd("1.parquet") + deltaAdd("a%20b/2.parquet"),
		deltaLog(1, "json"), deltaRemove("1.parquet") + deltaAdd("3.parquet") + deltaAdd("a%20b/2.parquet") + deltaRemove("a%20b/2.parquet"),
	}
	requireFolder(t, files, "a>b 2", "a>b 3")
	with := func(version int, actions string) []string {
		return append(slices.Clone(files), deltaLog(version, "json"), actions)
	}
	// Files that are older than a column have it empty.
	requireFolder(t, with(2, deltaMetadata(deltaSchema("u", "v", "t", "end"))), "a>b 2..", "a>b 3..")
	for want, files := range map[string][]string{
		"lacks version 2":      with(3, ""),
		"cannot be read":       with(2, `{"add":`),
		"is not in the folder": with(2, deltaAdd("s3://elsewhere/1.parquet")),
		"deletion vectors":     with(2, `{"add":{"path":"3.parquet","deletionVector":{"cardinality":1}}}`),
		"column mapping":       with(2, deltaMetadata(`{"fields":[{"name":"u","metadata":{"delta.columnMapping.physicalName":"v"}}]}`)),
		`"catalogManaged"`:     with(2, `{"protocol":{"minReaderVersion":3,"readerFeatures":["timestampNtz","catalogManaged"]}}`),
	} {
		requireFolderRefused(t, files, "Delta table", want)
	}
}

func TestDeltaCheckpoints(t *testing.T) {
	type file struct {
		Path            string            `parquet:"path"`
		PartitionValues map[string]string `parquet:"partitionValues"`
		Size            int64             `parquet:"size"`
	}
	type metadata struct {
		SchemaString string `parquet:"schemaString"`
	}
	type action struct {
		Remove   *file     `parquet:"remove"`
		Add      *file     `parquet:"add"`
		MetaData *metadata `parquet:"metaData"`
	}
	schema := deltaSchema("u", "v", "t", "end")
	describe, bury := action{MetaData: &metadata{schema}}, action{Remove: &file{Path: "1.parquet"}}
	add := action{Add: &file{Path: "x/2.parquet", PartitionValues: map[string]string{"end": "9"}}}
	table := []string{
		"1.parquet", deltaData(t, 1), "x/2.parquet", deltaData(t, 2), "3.parquet", deltaData(t, 3),
		deltaLog(9, "json"), deltaAdd("1.parquet"), deltaLog(11, "json"), deltaAdd("3.parquet"),
		deltaLog(11, "checkpoint.0000000001.0000000002.parquet"), parquetOf(t, describe), // whose second part is yet to come
	}
	for _, checkpoint := range [][]string{
		{deltaLog(10, "checkpoint.parquet"), parquetOf(t, describe, bury, add)},
		{deltaLog(10, "checkpoint.0000000001.0000000002.parquet"), parquetOf(t, add), deltaLog(10, "checkpoint.0000000002.0000000002.parquet"), parquetOf(t, bury, describe)},
		{deltaLog(10, "checkpoint.80a0-83e8.json"), deltaMetadata(schema) + `{"sidecar":{"path":"s.parquet"}}`, "_delta_log/_sidecars/s.parquet", parquetOf(t, add)},
	} {
		requireFolder(t, slices.Concat(table, checkpoint), "a>b 2..9", "a>b 3..")
	}
	requireFolderRefused(t, append(table, deltaLog(10, "checkpoint.parquet"), "PAR1"), "checkpoint", "damaged")
}

func TestPartsOfTables(t *testing.T) {
	root := folderOf(t, deltaLog(0, "json"), "", "day=1/1.parquet", deltaData(t, 1))
	_, _, err := readAll([]string{filepath.Join(root, "day=1")}, Options{})
	requireError(t, err, "part of the Delta table")
	_, report, err := readAll([]string{filepath.Join(root, "day=1", "1.parquet")}, Options{})
	require.NoError(t, err)
	assert.Contains(t, report.String(), "lies in a Delta table")

	requireFolderRefused(t, []string{".hoodie/hoodie.properties", "", "1.parquet", deltaData(t, 1)}, "Hudi")
	iceberg := []string{"metadata/v1.metadata.json", "{}", "data/1.parquet", deltaData(t, 1)}
	requireFolderRefused(t, iceberg, "Iceberg")
	_, _, err = readAll([]string{filepath.Join(folderOf(t, iceberg...), "data")}, Options{})
	requireError(t, err, "Iceberg")
}

func FuzzDeltaLog(f *testing.F) {
	f.Add(deltaMetadata(deltaSchema("u", "v", "t"))+deltaAdd("a.csv")+deltaRemove("b.csv"), deltaLog(1, "checkpoint.1.1.json"))
	f.Fuzz(func(t *testing.T, log, name string) {
		if !strings.HasSuffix(name, "/") && len(name) < 1000 {
			fuzzFile(t, zipped(t, "a.csv", contactAt(1), deltaLog(0, "json"), log, name, log))
		}
	})
}
