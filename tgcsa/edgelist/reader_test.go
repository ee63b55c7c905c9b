package edgelist

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var readings = []struct {
	name, text, want string
	options          Options
}{
	{name: "konect", text: "% asym positive\n% 1 2 2\n1 2 1 1225229529\n", want: "1>2 1225229529"},
	{name: "signed konect", text: "% asym signed\n1 2 -1 1225229529\n", want: "1>2 1225229529"},
	{name: "tabs and blanks", text: "1 2\t5\n2 3\t6\n", want: "1>2 5|2>3 6"},
	{name: "aligned", text: "  1   2   5\n 10   3  66 \n", want: "1>2 5|10>3 66"},
	{name: "overlap", text: "source,target,start,end\na,b,1,5\na,b,3,7\n", want: "a>b 1..5|a>b 3..7"},
	{name: "names in any order", text: "Ended At,note,TO,From_ID,started_at\n9,x,b,a,4\n", want: "a>b 4..9"},
	{name: "u and i", text: ",u,i,ts,label,idx\n0,1,8228,0.0,0,1\n", want: "1>8228 0"},
	{name: "commented header", text: "# made today\n# time src dst\n5 1 2\n", want: "1>2 5"},
	{name: "commented header with commas", text: "#time,from,to\n5,a,b\n", want: "a>b 5"},
	{name: "snap header", text: "# FromNodeId\tToNodeId\n5\t1\n", want: "5>1", options: Options{Want: Edges}},
	{name: "title", text: "Calls of May, 2024\n\nsource,target,time\na,b,1\n", want: "a>b 1"},
	{name: "title among blanks", text: "Calls of 2024\nsrc dst t\n1 2 3\n", want: "1>2 3"},
	{name: "title with a year first", text: "2024 contact data\nsrc dst t\n1 2 3\n", want: "1>2 3"},
	{name: "padded title", text: "Report;;\nMay 2024;;\n;;\nsrc;dst;t\na;b;1,5\n", want: "a>b 1.5"},
	{name: "title above unknown names", text: "Report\nwho,whom,when\na,b,1\n", want: "a>b 1", options: Options{Source: "1", Target: "2", Start: "3"}},
	{name: "row names", text: "\"from\" \"to\" \"time\"\n\"1\" \"a\" \"b\" 5\n", want: "a>b 5"},
	{name: "labels that are usual names", text: "u,v,5\nv,u,6\n", want: "u>v 5|v>u 6"},
	{name: "joined files", text: "src,dst,t\na,b,1\n\uFEFFsrc,dst,t\nb,c,2\n", want: "a>b 1|b>c 2"},
	{name: "blanks in labels", text: "New York,Los Angeles\nSan Jose,El Paso\n", want: "New York>Los Angeles|San Jose>El Paso", options: Options{Want: Edges}},
	{name: "commas in labels", text: "Lee, A;Ng, B;1\nLee, A;Wu, C;2\n", want: "Lee, A>Ng, B 1|Lee, A>Wu, C 2"},
	{name: "semicolons in labels", text: "a;x,b;y,1\nc;x,d;y,2\n", want: "a;x>b;y 1|c;x>d;y 2"},
	{name: "quotes", text: "\"a \"\"b\"\"\" , \"c,\nd\",1\n\"Al\" Y,5\" disk,2\n", want: "a \"b\">c,\nd 1|\"Al\" Y>5\" disk 2"},
	{name: "decimal commas among blanks", text: "1 2 1,5 2,5\n", want: "1>2 1.5..2.5"},
	{name: "numbers", text: "a,b,-3\na,b,1548953662.0\na,b,1.5e9\na,b,-0.25\n", want: "a>b -3|a>b 1548953662|a>b 1500000000|a>b -0.25"},
	{name: "open ends", text: "a,b,1,\na,b,2,NA\na,b,3,NaN\na,b,4,null\na,b,5,inf\n", want: "a>b 1..|a>b 2..|a>b 3..|a>b 4..|a>b 5.."},
	{name: "open end among blanks", text: "a b 1 2\na b 3\na b 4 5\n", want: "a>b 1..2|a>b 3..|a>b 4..5"},
	{name: "dates among blanks", text: "a b 2024-01-15 10:00 PM 2024-01-16 1:00\n", want: "a>b 2024-01-15T22:00:00Z..2024-01-16T01:00:00Z"},
	{name: "days", text: "a,b,1492-10-12\n", want: "a>b 1492-10-12"},
	{name: "late telling day", text: "a,b,01/02/2024\nb,c,2024-05-06\nc,d,13/02/2024\n", want: "a>b 2024-02-01|b>c 2024-05-06|c>d 2024-02-13"},
	{name: "telling end", text: "a,b,1/2/2024,1/13/2024\n", want: "a>b 2024-01-02..2024-01-13"},
	{name: "given order", text: "a,b,01/02/2024\n", want: "a>b 2024-01-02", options: Options{TimeFormat: "mdy"}},
	{name: "pattern", text: "a,b,20240115\n", want: "a>b 2024-01-15", options: Options{TimeFormat: "%Y%m%d"}},
	{name: "zone", text: "a,b,2024-07-01 12:00\n", want: "a>b 2024-07-01T10:00:00Z", options: Options{Zone: "+02:00"}},
	{name: "unit", text: "src,dst,t,duration\na,b,1700000000500,250\n", want: "a>b 2023-11-14T22:13:20.5Z..2023-11-14T22:13:20.75Z", options: Options{TimeUnit: "ms"}},
	{name: "clock duration", text: "src,dst,t,duration\na,b,2024-01-01 10:00,0:01:30\n", want: "a>b 2024-01-01T10:00:00Z..2024-01-01T10:01:30Z"},
	{name: "one flag", text: "7,3,-2,1300000000.5\n", want: "7>3 1300000000.5", options: Options{Start: "4"}},
	{name: "hashtags", text: "#go,a,1\nb,#go,2\n# note\n", want: "#go>a 1|b>#go 2", options: Options{Comments: CommentsNo}},
	{name: "row put out of use", text: "1 2 3\n#4 5 6\n% a b 7\n", want: "1>2 3"},
	{name: "json", text: `{"t":1.50,"x":{"t":["}"]},"src":7,"dst":"\u00e9"}` + "\n" + `{"dst":"b","src":"a","t":"2","end":4}`, want: "7>é 1.5..|a>b 2..4"},
	{name: "events", text: "a,b,-,9\na,b,+,1\na,b,add,2\nc,d,up,3\n", want: "a>b 1..9|a>b 2..|c>d 3..", options: Options{Op: "3"}},
	{name: "undirected events", text: "b,a,+,1\na,b,-,2\n", want: "a>b 1..2", options: Options{Op: "3", Undirected: true}},
	{name: "edges in file order", text: "a,b,-,9\na,b,+,1\n", want: "a>b removed|a>b", options: Options{Op: "3", Want: Edges}},
	{name: "edges in time order", text: "a,b,-,9\na,b,+,1\n", want: "a>b|a>b removed", options: Options{Op: "3", Start: "4", Want: Edges}},
	{name: "edges of any width", text: "a b\nb c 5 x\n", want: "a>b|b>c", options: Options{Want: Edges}},
	{name: "weights", text: "a b 7 1\n", want: "a>b 1 x7", options: Options{Want: Weights, Weight: "3"}},
	{name: "nothing", text: "# just a comment\n"},
}

func TestReads(t *testing.T) {
	for _, test := range readings {
		t.Run(test.name, func(t *testing.T) {
			rows, _, err := readText(test.text, test.options)
			require.NoError(t, err)
			assert.Equal(t, test.want, strings.Join(rows, "|"))
		})
	}
}

var refusals = []struct {
	name, text, want string
	options          Options
}{
	{name: "weight", text: "7,3,-2,1300000000.5\n7,4,5,1300000900\n", want: "column 3 looks like a weight: give --source 1 --target 2 --time 4"},
	{name: "weight before a date", text: "7,3,2,2024-01-01\n", want: "column 3 looks like a weight", options: Options{SkipBad: true}},
	{name: "time first", text: "28840 574 1362\n28840 164 779\n28860 447 763\n", want: "column 1 looks like the time: give --time 1 --source 2 --target 3"},
	{name: "time first and all in order", text: "100 1 2\n200 1 3\n300 2 4\n", want: "column 1 looks like the time"},
	{name: "weight before a small time", text: "1 2 5 86400\n2 3 1 9000\n3 1 2 70000\n", want: "column 3 looks like a weight"},
	{name: "small time first", text: "140 1157 1232\n160 1157 1191\n500 1157 1159\n520 1157 1159\n", want: "column 1 looks like the time"},
	{name: "unsorted time first", text: "1300000900 1 2\n1300000000 3 1\n", want: "column 1 looks like the time"},
	{name: "time before names", text: "5,a,b\n6,b,c\n", want: "column 1 looks like the time", options: Options{SkipBad: true}},
	{name: "date first", text: "2024-01-01,1,2\n", want: "column 1 looks like the time"},
	{name: "weight last", text: "1 2 500 1\n2 3 400 2\n1 3 600 1\n", want: "column 4 looks like a weight", options: Options{SkipBad: true}},
	{name: "five columns", text: "20 1 2 A B\n", want: "5 columns and no header"},
	{name: "no time", text: "1 2\n", want: "no column for a time"},
	{name: "konect with no time", text: "% sym positive\n1 2 1\n", want: "no column for a time"},
	{name: "unknown names", text: "who,whom,when\na,b,1\n", want: `1 "who", 2 "whom", 3 "when"`},
	{name: "two times", text: "src,dst,time,timestamp\na,b,1,2\n", want: "choose with --start"},
	{name: "two pairs", text: "src,dst,from,to,t\na,b,c,d,2\n", want: "choose with --source"},
	{name: "no such name", text: "src,dst,t\na,b,1\n", want: `--end "x"`, options: Options{End: "x"}},
	{name: "no such position", text: "a,b,1\n", want: "only 3 columns", options: Options{End: "4"}},
	{name: "event log", text: "src,dst,t,op\na,b,1,+\na,b,2,-\n", want: "give --op 4"},
	{name: "missing vertex", text: "a,b,1\n,b,2\n", want: "line 2, column 1: missing vertex"},
	{name: "short first row", text: "1 2\n1 2 3\n2 3 4\n", want: "line 1, column 3: unreadable time"},
	{name: "bad first row", text: "a,b,oops\nb,c,1\nc,a,2\n", want: `line 1, column 3: unreadable time: "oops"`},
	{name: "wide row", text: "1 2 3\n1 2 4\n1 2 3 4\n", want: "line 3: too many cells"},
	{name: "backwards", text: "src,dst,start,end\r\n\"a\r\nb\",b,1,2\r\na,b,5,3\r\n", want: `line 4, column 4 ("end"): end before start: "3"`},
	{name: "unsettled", text: "a,b,01/02/2024\n", want: "--time-format dmy", options: Options{SkipBad: true}},
	{name: "both orders", text: "a,b,13/02/2024\na,b,02/13/2024\n", want: "does not fit the earlier dates", options: Options{SkipBad: true}},
	{name: "number among dates", text: "a,b,2024-01-01\na,b,2024-01-02\na,b,5\n", want: "--time-unit"},
	{name: "thousands", text: "a,b,\"1,200\"\n", want: "thousands"},
	{name: "wrong unit", text: "a,b,1700000000000\n", want: "check --time-unit", options: Options{TimeUnit: "s"}},
	{name: "too large", text: "a,b,9223372036854775808\n", want: "64-bit"},
	{name: "hashtag", text: "src,dst,t\n#go,a,1\n", want: "--no-comments"},
	{name: "lone removal", text: "a,b,+,5\na,b,-,1\n", want: "line 2, column 3: removal with nothing open", options: Options{Op: "3"}},
	{name: "fractional weight", text: "a b 1 0.5\n", want: "bad weight", options: Options{Want: Weights, Weight: "4"}},
	{name: "weights after the time", text: "1300000000 7 3 5\n1300000060 3 7 2\n", want: "--time 1 --source 2 --target 3, and --weight 4 if", options: Options{Want: Weights}},
	{name: "weights before the time", text: "7 3 5 1300000000\n3 7 2 1300000060\n", want: "--source 1 --target 2 --time 4, and --weight 3 if", options: Options{Want: Weights}},
	{name: "konect removal", text: "% asym unweighted\n1 2 +1 1700000000\n1 2 -1 1700000500\n", want: "--op 3"},
	{name: "few signs", text: "1 2 +1 100\n1 2 -1 200\n", want: "--op 3"},
	{name: "an index", text: "\x89TGCSA\r\n\x01\x00\x00\x00", want: "tgcsa export"},
	{name: "open quote", text: "a,b,1\n\"a,b,2\nb,c,3\n", want: "line 2: a quote is never closed"},
	{name: "mixed encodings", text: "é,b,1\n\xe9,b,2\n", want: "--encoding"},
	{name: "cyrillic code page", text: "\xc8\xe2\xe0\xed,b,1\n", want: "--encoding"},
	{name: "long label", text: "a," + strings.Repeat("x", 64<<10+1) + ",1\n", want: "64 KiB"},
	{name: "json key in no line", text: `{"u":1,"v":2,"t":3}`, want: `no line has the key "x"`, options: Options{End: "x"}},
	{name: "control characters", text: "a,b,1\na,b,\x1b[2J\n", want: `"\x1b[2J"`},
}

func TestRefuses(t *testing.T) {
	for _, test := range refusals {
		t.Run(test.name, func(t *testing.T) {
			_, _, err := readText(test.text, test.options)
			requireError(t, err, test.want)
		})
	}
}

func TestOrdinaryFilesAreNotSuspected(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, rows := range []int{1, 2, 3, 5, 10, 30, 100, 3000} {
		for _, vertices := range []int{5, 50, 2000} {
			for _, span := range []int{3, 10, 100, 5000, 1e9} {
				for _, first := range []int{0, 1, 1000, 1e9, 1e15} {
					for _, length := range []int{0, 5, 1000} {
						text := generate(rows, func(i int) string {
							at := random.IntN(span)
							line := fmt.Sprint(first+i*vertices/rows, first+random.IntN(vertices), at)
							if length > 0 {
								line += fmt.Sprint(" ", at+random.IntN(length))
							}
							return line
						})
						_, _, err := readText(text, Options{})
						assert.NoError(t, err, "%d rows: %.150q", rows, text)
					}
				}
			}
		}
	}
}

func TestATimeInFrontIsNoticedInAnyOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, spread := range []int{1, 7} {
		for _, period := range []int{1, 20} {
			text := generate(3000, func(int) string {
				return fmt.Sprint(period*random.IntN(50_000), spread*random.IntN(200), spread*random.IntN(200))
			})
			_, _, err := readText(text, Options{})
			requireError(t, err, "--time 1 --source 2 --target 3")
			_, report, err := readText(text, Options{Want: Edges})
			require.NoError(t, err)
			assert.Contains(t, report.String(), "--source 2 --target 3")
		}
	}
	// Many users, each with few items at small times, in no order.
	for _, items := range []int{5, 50, 2000} {
		for _, span := range []int{3, 10, 100, 5000} {
			text := generate(3000, func(int) string { return fmt.Sprint(random.IntN(100_000), random.IntN(items), random.IntN(span)) })
			_, _, err := readText(text, Options{})
			assert.NoError(t, err, "%d items, %d times", items, span)
		}
	}
}

func TestTheReportSaysWhatMayComeAsASurprise(t *testing.T) {
	for text, test := range map[string]struct {
		want    string
		options Options
	}{
		"'=A1,b,1\n":       {"taken as escaped", Options{}},
		"a,b,2024-01-15\n": {"keep them as days", Options{Zone: "+02:00"}},
		"a b +\na b -\n":   {"--op 3", Options{Want: Edges}},
	} {
		_, report, err := readText(text, test.options)
		require.NoError(t, err)
		assert.Contains(t, report.String(), test.want)
	}
}

func TestTheLastRowCanChangeTheReading(t *testing.T) {
	const n = 30_000
	plain := generate(n, func(i int) string { return fmt.Sprint(i%97, i%89, i) })
	rows, _, err := readText(plain+"x 007 0.25", Options{})
	require.NoError(t, err)
	assert.Equal(t, []string{"1>1 1", "x>007 0.25"}, []string{rows[1], rows[n]})

	rows, _, err = readText(strings.Repeat("a,b,01/02/2024\n", n)+"Zo\xeb,b,01/13/2024 00:01\n", Options{})
	require.NoError(t, err)
	assert.Equal(t, []string{"a>b 2024-01-02T00:00:00Z", "Zoë>b 2024-01-13T00:01:00Z"}, []string{rows[0], rows[n]})

	_, _, err = readText(plain+"1 2 x\n", Options{})
	requireError(t, err, "line 30001, column 3")

	late := strings.Repeat(`{"u":1,"v":2,"t":3}`+"\n", n) + `{"u":1,"v":2,"t":3,"end":4}`
	_, _, err = readText(late, Options{})
	requireError(t, err, `--end "end"`)
	rows, _, err = readText(late, Options{End: "end"})
	require.NoError(t, err)
	assert.Equal(t, []string{"1>2 3..", "1>2 3..4"}, rows[n-1:])
}

// A blank after each line keeps it off the fast path without changing its meaning.
func TestFastPathAgreesWithTheGeneralOne(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	number := func() string { return fmt.Sprintf("%0*d", random.IntN(4), random.Int64()>>random.IntN(63)) }
	for _, delimiter := range []string{" ", "\t", ","} {
		for _, options := range []Options{{End: "4"}, {Duration: "4"}, {}, {End: "4", TimeUnit: "ms"}, {Want: Weights, Weight: "4"}} {
			options.Start, options.SkipBad = "3", true
			text := generate(3000, func(int) string { return strings.Join([]string{number(), number(), number(), number()}, delimiter) })
			want, wantReport, err := readText(strings.ReplaceAll(text, "\n", " \n"), options)
			require.NoError(t, err)
			for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
				got, report, err := readText(strings.ReplaceAll(text, "\n", lineEnd), options)
				require.NoError(t, err)
				require.Equal(t, want, got)
				require.Equal(t, wantReport, report)
			}
		}
	}
}

func TestRowsDoNotAllocate(t *testing.T) {
	for _, line := range []string{"1 2 3\n", "alice,bob,2024-01-15 10:00:00\n"} {
		r, err := NewReader(t.Context(), []string{"-"}, Options{Stdin: strings.NewReader(strings.Repeat(line, 50_000))})
		require.NoError(t, err)
		assert.Zero(t, testing.AllocsPerRun(40_000, func() { _, err = r.Next() }), line)
		require.NoError(t, err)
		require.NoError(t, r.Close())
	}
}

func TestSkipBad(t *testing.T) {
	var rejects bytes.Buffer
	rows, report, err := readText("src,dst,start,end\na,b,1,2\n,b,1,2\na,b,x,2\na,b,0.5,0\na,,1,2\n", Options{SkipBad: true, Rejects: &rejects})
	require.NoError(t, err)
	assert.Equal(t, []string{"a>b 1..2"}, rows)
	assert.Equal(t, map[string]int64{causeVertex: 2, causeTime: 1, causeBackwards: 1}, report.Skipped)
	assert.Equal(t, ",b,1,2\na,b,x,2\na,b,0.5,0\na,,1,2\n", rejects.String())
	assert.Equal(t, "numbers, in steps of 1", report.Times, "a skipped row must not refine the clock")
}

func TestEventLogAgainstAModel(t *testing.T) {
	defer func(memory int) { eventMemory = memory }(eventMemory)
	random := rand.New(rand.NewPCG(5, 6))
	for _, eventMemory = range []int{1000, 1 << 20} {
		var lines, want []string
		var lone int64
		open := map[string][]int{}
		for at := -500; at < 500; at++ {
			u, v, remove := random.IntN(4), random.IntN(4), random.IntN(2) == 0
			edge := fmt.Sprintf("%d>%d", u, v)
			lines = append(lines, fmt.Sprint(u, v, at, map[bool]int{false: 1, true: -1}[remove]))
			switch {
			case !remove:
				open[edge] = append(open[edge], at)
			case len(open[edge]) == 0:
				lone++
			default:
				want, open[edge] = append(want, fmt.Sprintf("%s %d..%d", edge, open[edge][0], at)), open[edge][1:]
			}
		}
		for edge, starts := range open {
			for _, at := range starts {
				want = append(want, fmt.Sprintf("%s %d..", edge, at))
			}
		}
		random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
		got, report, err := readText(strings.Join(lines, "\n"), Options{Op: "4", SkipBad: true})
		require.NoError(t, err)
		assert.ElementsMatch(t, want, got)
		assert.Equal(t, lone, report.Skipped[causeRemoval])
	}
}

func FuzzReader(f *testing.F) {
	for _, test := range readings {
		f.Add(test.text, uint8(0))
	}
	for _, test := range refusals {
		f.Add(test.text[:min(len(test.text), 200)], uint8(1))
	}
	for _, test := range kinds {
		f.Add(test.text[:min(len(test.text), 300)], uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, flags uint8) {
		options := Options{SkipBad: flags&1 != 0, Want: Want(flags >> 1 % 3), Header: Header(flags >> 3 % 3), Comments: Comments(flags >> 5 % 3)}
		if flags >= 0x80 {
			options.Op = "3"
		}
		_, report, err := readText(text, options)
		if err == nil && report.Rows > 0 {
			require.NotEmpty(t, report.Files[0].Columns)
		}
		require.NotContains(t, fmt.Sprint(report, err), "\x1b")
	})
}

func BenchmarkReader(b *testing.B) {
	const n = 200_000
	for _, kind := range []struct{ name, format string }{
		{"integers", "%d %d %d"}, {"labels", "user%d,user%d,%d"}, {"dates", "%d,%d,2024-01-15 10:00:00.%d"}, {"json", `{"u":%d,"v":%d,"t":%d}`},
	} {
		b.Run(kind.name, func(b *testing.B) {
			random := rand.New(rand.NewPCG(7, 8))
			text := generate(n, func(i int) string {
				return fmt.Sprintf(kind.format, random.IntN(20_000), random.IntN(20_000), 100_000_000+i)
			})
			for b.Loop() {
				r, err := NewReader(b.Context(), []string{"-"}, Options{Stdin: strings.NewReader(text)})
				for err == nil {
					_, err = r.Next()
				}
				require.EqualValues(b, n, r.Report().Rows)
				require.NoError(b, r.Close())
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/row")
		})
	}
}
