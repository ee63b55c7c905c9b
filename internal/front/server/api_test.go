package server

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/testkit/indextest"
	"github.com/tgcsa/tgcsa/tgcsa"
)

func small(t testing.TB) string {
	return write(t, tgcsa.Clock{}, row("a", "b", 1, 5), row("a", "b", 3, 8), row("b", "Ca\xff", 6, tgcsa.Forever), row("a", "a", 2, 3), row("b", "a", 0, 1))
}

func TestAnswers(t *testing.T) {
	r := start(t, small(t))
	const odd = `"$'Ca\\xff'"`
	all := func(total int, items string) string {
		return fmt.Sprintf(`{"total":%d,"next":null,"items":[%s]}`, total, items)
	}
	for target, want := range map[string]string{
		"edge?u=a&v=b&at=7":                    `{"found":true}`,
		"edge?u=a&v=b&from=2&to=7&throughout":  `{"found":false}`,
		"out?u=a":                              all(2, `"a","b"`),
		"out?u=a&at=99":                        all(0, ``),
		"in?v=$'Ca%5Cxff'":                     all(1, `"b"`),
		"snapshot?at=7":                        all(2, `["a","b"],["b",`+odd+`]`),
		"snapshot?offset=1&limit=1":            `{"total":4,"next":2,"items":[["a","b"]]}`,
		"snapshot?offset=9":                    all(4, ``),
		"activated?at=3":                       all(1, `["a","b"]`),
		"deactivated?to=4":                     all(2, `["a","a"],["b","a"]`),
		"contacts?from=8":                      all(1, `["b",`+odd+`,"6",null]`),
		"contacts?u=b&v=a":                     all(1, `["b","a","0","1"]`),
		"contacts?v=b":                         all(2, `["a","b","1","5"],["a","b","3","8"]`),
		"reach?u=a":                            all(2, `[`+odd+`,"7"],["b","2"]`),
		"reach?u=a&trips":                      all(1, `["b","5"]`),
		"path?u=a&v=b&best=latest&hop=2":       all(1, `["a","b","7","9"]`),
		"path?u=a&v=b&from=8":                  all(0, ``),
		"vertices?at=0":                        all(2, `"a","b"`),
		"out?u=a&where=duration>1":             all(1, `"b"`),
		"contacts?last=0":                      all(0, ``),
		"reach?u=a&max-steps=0":                all(0, ``),
		"total?step=4&at=4":                    all(2, `{"from":"0","contacts":2},{"from":"4","contacts":2}`),
		"contacts?last=2":                      all(2, `["a","b","3","8"],["b",`+odd+`,"6",null]`),
		"contacts?first=3&offset=1&limit=1":    `{"total":3,"next":2,"items":[["a","b","1","5"]]}`,
		"total?by=source&of=contacts&of=edges": all(2, `{"source":"a","contacts":3,"edges":2},{"source":"b","contacts":2,"edges":2}`),
		"total?by=vertex&offset=1&limit=1":     `{"total":3,"next":2,"items":[{"vertex":"a","contacts":4}]}`,
		"reach?u=b&backward&to=5":              all(1, `["a","4"]`),
		"path?u=a&v=a":                         all(0, ``),
		"motifs?delta=3&offset=4&limit=1":      `{"total":6,"next":5,"items":[[0,1,0,0,0,0]]}`,
		"labels?q=A":                           all(2, `"a",`+odd),
		"series?step=2&offset=3&limit=5": all(4,
			`{"from":"6","to":"8","contacts":2,"edges":2,"vertices":3,"activated":1,"deactivated":0,"largest_component":3}`),
		"series?step=1&to=1000000000000&limit=0": `{"total":1000000000000,"next":0,"items":[]}`,
		"vertex?u=a&to=3": `{"neighbours":` + all(2, `{"label":"b","contacts":2,"out":1,"in":1},{"label":"a","contacts":1,"out":1,"in":1}`) +
			`,"contacts":` + all(3, `["b","a","0","1"],["a","b","1","5"],["a","a","2","3"]`) + `}`,
		"graph?from=3&most=2": `{"ticks":{"from":"3"},"skipped":true,"contacts":3,"edges":0,"vertices":0,"nodes":[],"links":[]}`,
		"graph?from=3&nodes=2&most=3": `{"ticks":{"from":"3"},"contacts":3,"edges":2,"vertices":3,
			"nodes":[{"label":"b","contacts":3,"group":0},{"label":"a","contacts":2,"group":0}],"links":[{"source":1,"target":0,"contacts":2}]}`,
		"info": `{"name":"test.tg","edition":1,"contacts":5,"vertices":3,"edges":4,"undirected":false,"points":false,"from":"0","to":"8","tick":"1",
			"lifetime":{"from":"0","to":"8"},"busy":{"from":"0","to":"8"},"clock":{"dates":false,"decimals":0,"step":"1"}}`,
	} {
		assert.JSONEq(t, want, r.get(t, "/api/"+target), target)
	}
}

func TestColumnsAndZones(t *testing.T) {
	file := filepath.Join(t.TempDir(), "test.tg")
	b, err := tgcsa.Create(file, tgcsa.Options{Keep: []string{"kind", "cost"}, Zone: "Europe/Madrid"})
	require.NoError(t, err)
	defer b.Close()
	require.NoError(t, b.SetClock(indextest.Seconds))
	rows := b.NewRows()
	rows.Add([]byte("a"), []byte("b"), 0, 60, []byte("<b>\"\x1b"), []byte("0.10"))
	rows.Add([]byte("b"), []byte("a"), 3600, 3660, nil, nil)
	_, err = b.AddRows(rows)
	require.NoError(t, err)
	_, err = b.Commit(t.Context())
	require.NoError(t, err)
	r := start(t, file)

	first := `["a","b","1970-01-01T01:00:00+01:00","1970-01-01T01:01:00+01:00","<b>\"\u001b",0.1]`
	second := `["b","a","1970-01-01T02:00:00+01:00","1970-01-01T02:01:00+01:00",null,null]`
	type items struct{ Items json.RawMessage }
	assert.JSONEq(t, "["+first+","+second+"]", string(decode[struct{ Contacts items }](t, r.get(t, "/api/vertex?u=b")).Contacts.Items))
	for target, want := range map[string]string{
		"contacts?where=cost<1":                     first,
		"contacts?offset=1":                         second,
		"contacts?at=1970-01-01T02:00:30":           second,
		"contacts?at=1970-01-01T01:00:30&zone=UTC":  `["b","a","1970-01-01T01:00:00Z","1970-01-01T01:01:00Z",null,null]`,
		"total?step=day&of=sum:cost&where=source=a": `{"from":"1970-01-01T00:00:00+01:00","sum:cost":0.1}`,
	} {
		assert.JSONEq(t, "["+want+"]", string(decode[items](t, r.get(t, "/api/"+target)).Items), target)
	}
	info := r.get(t, "/api/info")
	assert.Contains(t, info, `"columns":[{"name":"kind","kind":"text"},{"name":"cost","kind":"numbers"}]`)
	assert.Contains(t, info, `"zone":"Europe/Madrid"`)
	assert.Contains(t, r.get(t, "/api/activity?from=1970-01-01T05:00:00&to=1970-01-03&bars=2"), `"from":"-3600"`, "days start at local midnight")
}

func TestErrors(t *testing.T) {
	handler := open(t, small(t), time.Minute).handler(false)
	for _, c := range []struct {
		target string
		status int
		says   string
	}{
		{"/api/out?u=nobody", 404, `"nobody"`},
		{"/api/nothing", 404, "/api/nothing"},
		{"/d3/", 404, "/d3/"},
		{"/../server.go", 404, "server.go"},
		{"/api/out", 400, `"u" is missing`},
		{"/api/out?u=a&u=b", 400, "2 times"},
		{"/api/out?u=a&form=3", 400, `unknown parameter "form"`},
		{"/api/out?u=a&at=", 400, "at"},
		{"/api/out?u=%zz", 400, "unreadable"},
		{"/api/out?u=a&at=1&to=2", 400, "one instant"},
		{"/api/snapshot?from=5&to=5", 400, "later than"},
		{"/api/snapshot?limit=10001", 400, "0 to 10000"},
		{"/api/activated?from=1&to=2&throughout", 400, "does not apply"},
		{"/api/reach?u=a&hop=1&trips", 400, "does not go with"},
		{"/api/path?u=a&v=b&best=nicest", 400, "nicest"},
		{"/api/path?u=b&v=$'Ca%5Cxff'&best=latest", 400, "open contacts"},
		{"/api/series?step=0", 400, "at least one tick"},
		{"/api/activity?from=100", 400, "no time"},
		{"/api/snapshot?count", 400, `unknown parameter "count"`},
		{"/api/snapshot?at=1&at=2", 400, "2 times"},
		{"/api/snapshot?where=cost", 400, "NAME OP VALUE"},
		{"/api/snapshot?where=cost>1", 400, "cost"},
		{"/api/graph?where=vertex=nobody", 404, `"nobody"`},
		{"/api/out?u=a&first=1", 400, `unknown parameter "first"`},
		{"/api/total?of=sum:cost", 400, "cost"},
		{"/api/total?of=duration", 400, "open"},
		{"/api/total?memory=1", 400, `unknown parameter "memory"`},
		{"/api/motifs", 400, "delta"},
		{"/api/series?step=month", 400, "needs dates"},
		{"/api/info?zone=UTC", 400, "needs dates"},
	} {
		response := direct(handler, c.target)
		assert.Equal(t, c.status, response.Code, c.target)
		assert.Equal(t, "application/json", response.Header().Get("Content-Type"))
		assert.Contains(t, decode[map[string]string](t, response.Body.String())["error"], c.says, c.target)
	}
}

func TestLongLabelsMakeShortPages(t *testing.T) {
	var rows []indextest.Row
	for i := range 100 {
		rows = append(rows, row("hub", strconv.Itoa(i)+strings.Repeat("x", 60_000), 0, 1))
	}
	r := start(t, write(t, tgcsa.Clock{}, rows...))
	seen, pages := map[string]bool{}, 0
	for next := new(0); next != nil; pages++ {
		page := decode[struct {
			Next  *int
			Items []string
		}](t, r.get(t, "/api/out?u=hub&offset="+strconv.Itoa(*next)))
		for _, label := range page.Items {
			seen[label] = true
		}
		next = page.Next
	}
	assert.Equal(t, []int{100, 2}, []int{len(seen), pages})
}

func TestActivityAgainstModel(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 3))
		rows := indextest.Random(random, []int64{0, -150, math.MinInt64, math.MaxInt64 - 301}[seed%4], 300)
		if seed%5 == 0 {
			rows = append(rows, row("a", "b", math.MinInt64, math.MaxInt64-1))
		}
		handler := open(t, write(t, tgcsa.Clock{}, rows...), time.Minute).handler(false)
		target := "/api/activity?bars=" + strconv.Itoa(2+random.IntN(50))
		if seed%3 == 0 { // which takes a pass, where the others take counts
			target += "&where=duration>1"
			rows = slices.DeleteFunc(rows, func(r indextest.Row) bool { return r.End == r.Start+1 })
		}
		chart := decode[struct {
			ticks
			Step   int64 `json:"step,string"`
			Counts []int
		}](t, direct(handler, target).Body.String())
		require.NotEmpty(t, chart.Counts)
		want := make([]int, len(chart.Counts))
		for _, r := range rows {
			require.True(t, chart.From <= r.Start && r.Start < chart.To)
			for i := range want {
				from := chart.From + int64(i)*chart.Step
				if r.End > from && (i == len(want)-1 || r.Start < from+chart.Step) {
					want[i]++
				}
			}
		}
		require.Equal(t, want, chart.Counts, "seed %d", seed)
	}
}

func TestWithoutStrays(t *testing.T) {
	bulk := func(more ...int64) []int64 {
		for i := range int64(1000) {
			more = append(more, 5000+i)
		}
		return more
	}
	assert.Equal(t, ticks{5000, 6000}, withoutStrays(ticks{math.MinInt64, math.MaxInt64}, bulk(math.MinInt64, 7, math.MaxInt64-1)))
	assert.Equal(t, ticks{4500, 6501}, withoutStrays(ticks{4500, 6501}, bulk(4500, 6500)))
}

func TestBusyRange(t *testing.T) {
	var rows []indextest.Row
	for i := range int64(1000) {
		rows = append(rows, row("a", "b", 5000+i, 5001+i))
	}
	for _, rows := range [][]indextest.Row{rows, append(rows, row("a", "b", 7, 8), row("a", "b", 1e9, tgcsa.Forever))} {
		busy, err := busyRange(t.Context(), indextest.Must(tgcsa.Options{}, tgcsa.Clock{}, rows))
		require.NoError(t, err)
		assert.Equal(t, ticks{5000, 6000}, *busy)
	}
}

// Whatever the parameters, the answer is JSON, and no fault is the server's. Some
// rightly run into the timeout, such as a total of an open contact over countless windows.
func FuzzParameters(f *testing.F) {
	handler := open(f, small(f), 200*time.Millisecond).handler(false)
	for _, seed := range []string{
		"", "u=a&at=3", "u=a&v=b&best=fastest&hop=9223372036854775807", "from=-9223372036854775808&to=9223372036854775807",
		"step=9223372036854775807&from=-9e18&offset=1", "from=1e30&to=2e30", "q=%ff&limit=1",
		"where=end>=1e30&where=duration<2", "by=vertex&of=edges&step=1&top=1", "delta=1e30&per-vertex", "u=a&offset=9223372036854775807", "last=9223372036854775807",
		"step=1&to=1000000000000&limit=1",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, parameters string) {
		for route := range routes {
			request, response := httptest.NewRequest(http.MethodGet, route, nil), httptest.NewRecorder()
			request.URL.RawQuery = parameters
			handler.ServeHTTP(response, request)
			require.NotEqual(t, http.StatusInternalServerError, response.Code, route)
			require.True(t, json.Valid(response.Body.Bytes()), route)
		}
	})
}
