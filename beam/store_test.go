//go:build unix

package main

import (
	"bytes"
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// These name servers on loopback, which .ci/systems starts.
const (
	s3Variable    = "TGCSA_TEST_S3"
	gcsVariable   = "TGCSA_TEST_GCS"
	flinkVariable = "TGCSA_TEST_FLINK"
)

func need(t *testing.T, variable string) string {
	value := os.Getenv(variable)
	if value == "" {
		t.Skipf("needs the server that .ci/systems starts and names in %s", variable)
	}
	return value
}

// memory is an object store that needs no server.
type memory struct{ objects sync.Map }

func init() {
	objectStores["memory"] = sync.OnceValues(func() (store, error) { return &memory{}, nil })
}

func (m *memory) list(_ context.Context, prefix string) (names []string, _ error) {
	for name := range m.objects.Range {
		if strings.HasPrefix(name.(string), prefix) {
			names = append(names, name.(string))
		}
	}
	slices.Sort(names)
	return names, nil
}

func (m *memory) exists(_ context.Context, name string) (bool, error) {
	_, found := m.objects.Load(name)
	return found, nil
}

func (m *memory) open(_ context.Context, name string) (io.ReadCloser, error) {
	data, found := m.objects.Load(name)
	if !found {
		return nil, fs.ErrNotExist
	}
	return io.NopCloser(bytes.NewReader(data.([]byte))), nil
}

func (m *memory) put(_ context.Context, name string, content *io.SectionReader) error {
	data, err := io.ReadAll(content)
	m.objects.Store(name, data)
	return err
}

func (m *memory) remove(_ context.Context, name string) error {
	m.objects.Delete(name)
	return nil
}

// newFolder returns an empty folder, with its slash, in the given kind of store.
func newFolder(t *testing.T, scheme string) string {
	switch scheme {
	case "local":
		return t.TempDir() + "/"
	case "s3":
		need(t, s3Variable)
	case "gs":
		need(t, gcsVariable)
	}
	return scheme + "://test/" + rand.Text() + "/"
}

func inStores(t *testing.T, schemes string, test func(t *testing.T, folder string)) {
	for scheme := range strings.FieldsSeq(schemes) {
		t.Run(scheme, func(t *testing.T) { test(t, newFolder(t, scheme)) })
	}
}

func putText(t *testing.T, name, text string) {
	require.NoError(t, put(t.Context(), name, strings.NewReader(text), int64(len(text))))
}

func listed(t *testing.T, prefix string) []string {
	s, err := storeOf(prefix)
	require.NoError(t, err)
	names, err := s.list(t.Context(), prefix)
	require.NoError(t, err)
	return names
}

// copyInputs spreads the files of writeInputs over subfolders, under names that a
// URL would change, among files that are no tables.
func copyInputs(t *testing.T, input, folder string) {
	for i, name := range []string{"a #1.csv", "at=12%3A00/b.csv", "at=12%3A00/deep/c?.csv", "d+[é].csv"} {
		data, err := os.ReadFile(filepath.Join(input, fmt.Sprint(i, ".csv")))
		require.NoError(t, err)
		putText(t, folder+name, string(data))
	}
	for _, name := range []string{"README.md", "_SUCCESS", ".a.csv.crc", "_temporary/0/part.csv", "earlier.tg"} {
		putText(t, folder+name, "source,target,start,end\nnot,wanted,1,2\n")
	}
}

// requireBuilt checks that the index is alone in its folder, and answers as a local build.
func requireBuilt(t *testing.T, index, input string) {
	require.Equal(t, []string{index}, listed(t, strings.TrimSuffix(index, filepath.Base(index))))
	data, err := readFile(t.Context(), index)
	require.NoError(t, err)
	local := filepath.Join(t.TempDir(), "copy.tg")
	require.NoError(t, os.WriteFile(local, data, 0o600))
	got, _ := answers(t, local)
	require.Equal(t, localAnswers(t, input, tgcsa.Options{}), got)
}

func TestBuildingInAnObjectStore(t *testing.T) {
	input := writeInputs(t)
	inStores(t, "memory s3 gs", func(t *testing.T, folder string) {
		copyInputs(t, input, folder+"in/")
		given := options{"output": folder + "out [1]?#%41/index.tg", "segment-contacts": "1000"}
		report, err := build(t.Context(), []string{folder + "in"}, given)
		require.NoError(t, err)
		require.Contains(t, report, "in/README.md")
		requireBuilt(t, given["output"], input)
		_, err = build(t.Context(), []string{folder + "in"}, given)
		require.ErrorContains(t, err, "--force")
	})
}

func TestFoldersAndPatternsMeanTheSameEverywhere(t *testing.T) {
	const deltaLog = `{"protocol":{"minReaderVersion":1,"minWriterVersion":2}}
{"metaData":{"id":"1","format":{"provider":"parquet"},"schemaString":"{\"type\":\"struct\",\"fields\":[]}","partitionColumns":[],"configuration":{}}}
{"add":{"path":"k=1/live.parquet","partitionValues":{},"size":1,"dataChange":true}}
`
	inStores(t, "local memory s3 gs", func(t *testing.T, folder string) {
		for name := range strings.FieldsSeq(`logs/day-1.csv logs/day-2.csv logs/day-3.csv logs/old/day-1.csv logs/old.csv logs/README logs/x.tg
			logs/.day-1.csv.crc logs/_temporary/day-1.csv logs2/day-1.csv odd/a%3Ab#c.csv odd/a:b odd/[x].csv odd/x.csv
			delta/k=1/live.parquet delta/k=1/dead.parquet`) {
			putText(t, folder+name, "x")
		}
		putText(t, folder+"delta/_delta_log/00000000000000000000.json", deltaLog)
		const logs = "logs/day-1.csv logs/day-2.csv logs/day-3.csv logs/old/day-1.csv logs/old.csv"
		for argument, want := range map[string]string{
			"logs": logs, "logs/": logs, "logs/*": logs, "log[s]": logs,
			"logs/day-[12].csv": "logs/day-1.csv logs/day-2.csv",
			"logs/day-?.csv":    "logs/day-1.csv logs/day-2.csv logs/day-3.csv",
			"*/day-1.csv":       "logs/day-1.csv logs2/day-1.csv",
			"logs/**/day-1.csv": "logs/day-1.csv logs/old/day-1.csv",
			"logs/README":       "logs/README",
			"odd/a%3Ab#c.csv":   "odd/a%3Ab#c.csv",
			"odd/a%3A*":         "odd/a%3Ab#c.csv",
			"odd/[x].csv":       "odd/[x].csv",
			"delta":             "delta/k=1/live.parquet",
			"delta/*/*.parquet": "delta/k=1/live.parquet",
			"d*/*/*.parquet":    "delta/k=1/live.parquet",
		} {
			in, err := expand(t.Context(), []string{folder + argument})
			require.NoError(t, err, argument)
			assert.Equal(t, want, strings.ReplaceAll(strings.Join(in.files, " "), folder, ""), argument)
		}
		for argument, want := range map[string]string{
			"log": "no file matches", "none/*": "no file matches", "logs/*.tg": "holds no table", "logs/[": "no valid pattern",
			"delta/k=1": "part of the", "delta/k=1/*": "part of the",
		} {
			_, err := expand(t.Context(), []string{folder + argument})
			assert.ErrorContains(t, err, want, argument)
		}
	})
}

func connectedS3(t *testing.T) s3Store {
	s, err := connectS3()
	require.NoError(t, err)
	return s.(s3Store)
}

func TestS3PartsGrowWithTheObject(t *testing.T) {
	name := newFolder(t, "s3") + "large"
	s := connectedS3(t)
	s.maxParts = 2 // of 5 MiB each, these would not do
	data := make([]byte, 12<<20)
	rand.Read(data)
	require.NoError(t, s.put(t.Context(), name, io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))))
	got, err := readFile(t.Context(), name)
	require.NoError(t, err)
	require.True(t, bytes.Equal(data, got))
	head, err := s.client.HeadObject(t.Context(), &s3.HeadObjectInput{Bucket: new("test"), Key: new(strings.TrimPrefix(name, "s3://test/"))})
	require.NoError(t, err)
	require.True(t, strings.HasSuffix(*head.ETag, `-2"`), "the tag %s counts the parts", *head.ETag)
}

type zeros struct{}

func (zeros) ReadAt(p []byte, _ int64) (int, error) {
	clear(p)
	return len(p), nil
}

func TestAnInterruptedUploadOf100GiB(t *testing.T) {
	const size = 100 << 30
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var partSize atomic.Int64
	var aborted atomic.Bool
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch r.Method {
		case http.MethodPost:
			fmt.Fprint(w, "<InitiateMultipartUploadResult><UploadId>1</UploadId></InitiateMultipartUploadResult>")
		case http.MethodPut:
			partSize.Store(r.ContentLength)
			interrupt()
		case http.MethodDelete:
			aborted.Store(true)
		}
	}))
	defer server.Close()
	t.Setenv("AWS_ENDPOINT_URL_S3", server.URL)
	err := connectedS3(t).put(ctx, "s3://test/large", io.NewSectionReader(zeros{}, 0, size))
	require.ErrorIs(t, err, context.Canceled)
	require.GreaterOrEqual(t, partSize.Load()*10000, int64(size))
	require.True(t, aborted.Load(), "parts that are left behind are paid for")
}
