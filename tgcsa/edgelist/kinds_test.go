package edgelist

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const zeekLog = "#separator \\x09\n#unset_field\t-\n#fields\tts\tuid\tid.orig_h\tid.resp_h\tagent\tduration\n#types\ttime\tstring\taddr\taddr\tstring\tinterval\n" +
	"10.5\tC1\tfe80::1\tb\t\"curl\t2.0\n11.0\tC2\ta\tb\t-\t-\n#close\t2024-01-15\n"

// kinds are files that are read rightly without being told, or that get a note.
var kinds = []struct {
	name, text, want, note string
	options                Options
}{
	{name: "zeek", text: zeekLog + zeekLog, want: "fe80::1>b 10.5..12.5|a>b 11|fe80::1>b 10.5..12.5|a>b 11", note: "Zeek"},
	{name: "zeek as JSON", text: `{"ts":1,"id.orig_h":"a","id.resp_h":"b","duration":2}` + "\n" + `{"ts":5,"id.orig_h":"a","id.resp_h":"c"}`, want: "a>b 1..3|a>c 5"},
	{name: "empty zeek", text: "#separator \\x09\n#fields\tts\tid.orig_h\tid.resp_h\n#close\tx\n", note: "no rows"},
	{name: "matrix", text: "%%MatrixMarket matrix coordinate integer symmetric\n%\n9 9 2\n2 1 40\n3 1 50\n", want: "2>1 40|3>1 50", note: "--undirected"},
	{name: "pattern matrix", text: "%%MatrixMarket matrix coordinate pattern general\n9 9 1\n2 1\n", want: "2>1", options: Options{Want: Edges}},
	{name: "double colons", text: "ann::Big Film, The::7\nbo::Up::9\n", want: "ann>Big Film, The 7|bo>Up 9"},
	{name: "colons in addresses", text: "::1 fe80::2 5\n::1 ::2 6\n", want: "::1>fe80::2 5|::1>::2 6"},
	{name: "trailing separator", text: "a;b;1;\nb;c;2;\n", want: "a>b 1|b>c 2", note: "--end 4"},
	{name: "late first end", text: strings.Repeat("a,b,1,\n", 150) + "a,b,2,3\n", want: strings.Repeat("a>b 1..|", 150) + "a>b 2..3"},
	{name: "trailing separator and dates", text: "a,b,1/2/2024,\na,b,13/2/2024,\n", want: "a>b 2024-02-01|a>b 2024-02-13"},
	{name: "cells past the header", text: "src,dst,t,x\na,b,1,0,0,0\nb,c,2,0,0,0\n", want: "a>b 1|b>c 2", note: "2 cells past"},
	{name: "cells past unknown names", text: "who,what,when,x\n4,5,1,0,0,0\n", want: "4>5 1", options: Options{Source: "1", Target: "2", Start: "3"}},
	{name: "bare row names", text: "from to time\n1 7 8 5\n2 8 9 6\n", want: "7>8 5|8>9 6"},
	{name: "python list", text: "from,to,t\na,\"['b', 'c\\'d']\",1\na,[],2\nb,\"[\"\"\\u00e9\"\"]\",3\n", want: "a>b 1|a>c'd 1|b>é 3", note: "--lists none"},
	{name: "other lists", text: "from;to;t\n[1, 2];c(3, 4);1\n[deleted];[x, y];2\n", want: "1>3 1|1>4 1|2>3 1|2>4 1|deleted>x 2|deleted>y 2"},
	{name: "word in brackets", text: "from,to,t\n[deleted],a,1\n", want: "[deleted]>a 1"},
	{name: "mail", text: "from,to,t\na@x,\"b@x, c@y\",1\na@x,\"Lee, A <l@x>\",2\n", want: "a@x>b@x 1|a@x>c@y 1|a@x>Lee, A <l@x> 2"},
	{name: "list with a separator", text: "from,to,t\na,b|c,1\nb,a,2\n", want: "a>b|c 1|b>a 2", note: "--lists '|'"},
	{name: "list with a given separator", text: "from,to,t\na,b|c,1\n", want: "a>b 1|a>c 1", options: Options{Lists: "|"}},
	{name: "list in an export", text: "source,target,time\na,[1],1\n", want: "a>[1] 1", note: "--lists auto"},
	{name: "date and time", text: "Time,From,To,Date\n3:18 PM,a,b,\"Jan 15, 2024\"\n", want: "a>b 2024-01-15T15:18:00Z"},
	{name: "one date for both", text: "src,dst,date,start,end\na,b,2024-01-15,10:00,10:30\na,b,2024-01-15,11:00,\n", want: "a>b 2024-01-15T10:00:00Z..2024-01-15T10:30:00Z|a>b 2024-01-15T11:00:00Z.."},
	{name: "a date for each", text: "src,dst,start_date,start_time,end_date,end_time\na,b,13/01/2024,23:50,14/01/2024,00:10\n", want: "a>b 2024-01-13T23:50:00Z..2024-01-14T00:10:00Z"},
	{name: "day and clock in JSON", text: `{"u":1,"v":2,"date":"2024-01-15","time":"10:00:01"}`, want: "1>2 2024-01-15T10:00:01Z"},
	{name: "compact day and clock", text: "u,v,date,time\na,b,20240115,10:00\n", want: "a>b 2024-01-15T10:00:00Z"},
	{name: "timestamps", text: "Source,Target,Timestamp\na,b,\"<[1.0, 5.0]>\"\n", want: "a>b 1|a>b 5"},
	{name: "joined positions", text: "a,b,2024-01-15,10:00\n", want: "a>b 2024-01-15T10:00:00Z", options: Options{Start: "3+4"}},
	{name: "minus infinity", text: "u,v,onset,terminus\na,b,7,9\nb,c,-Inf,4\nc,d,-inf,Inf\nd,e,5,6\n", want: "a>b 7..9|b>c 4..4|c>d 4..|d>e 5..6", note: "2 contacts had a start of -Inf"},
	{name: "end or duration", text: "u,v,start,end,duration\na,b,1,NA,2\na,b,1,inf,2\na,b,1,,\n", want: "a>b 1..3|a>b 1..|a>b 1..", note: "from the duration"},
	{name: "second hour", text: "u,v,start,end\na,b,2024-10-27 02:45,2024-10-27 02:05\n", want: "a>b 2024-10-27T00:45:00Z..2024-10-27T01:05:00Z", note: "second was taken", options: Options{Zone: "Europe/Paris"}},
	{name: "timeset", text: "Source,Target,timeset\na,b,\"<[-Infinity, 2.0]; [4.0, Infinity]>\"\nb,c,\"<[1.0, 3.0]>\"\n", want: "a>b 1..2|a>b 4..|b>c 1..3"},
	{name: "instants", text: "Source,Target,timeset\na,b,\"<[1.0, 2.0, 5.0]>\"\nb,c,\"<[3.0, 4.0]>\"\n", want: "a>b 1|a>b 2|a>b 5|b>c 3|b>c 4"},
	{name: "units by size", text: "u,v,t,duration\na,b,1700000000,1\na,b,1700000000500000,500000\n", want: "a>b 2023-11-14T22:13:20Z..2023-11-14T22:13:21Z|a>b 2023-11-14T22:13:20.5Z..2023-11-14T22:13:21Z", options: Options{TimeUnit: "auto"}},
	{name: "seconds among milliseconds", text: "a,b,1700000000000\na,b,1700000000\n", want: "a>b 2023-11-14T22:13:20Z|a>b 1970-01-20T16:13:20Z", note: "--time-unit auto", options: Options{TimeUnit: "ms"}},
	{name: "compact times", text: "a,b,20240131235959\n", want: "a>b 20240131235959", note: "--time-format YYYYMMDDHHMMSS"},
	{name: "never", text: "a,b,2024-01-15,9999-12-31\n", want: "a>b 2024-01-15..9999-12-31", note: "--open-from 9999-01-01"},
	{name: "never as a number", text: "u,v,start,end\na,b,1,2147483647\na,b,1,5\n", want: "a>b 1..|a>b 1..5", options: Options{OpenFrom: "2147483647"}},
	{name: "never beyond the years", text: "u,v,start,end\na,b,0,9223372036854775807\n", want: "a>b 1970-01-01..", options: Options{TimeUnit: "ms", OpenFrom: "9999-01-01"}},
	{name: "missing words", text: "a,None,1\n\\N,b,2\n", want: `a>None 1|\N>b 2`, note: `--missing 'None,\N'`},
	{name: "integer ids", text: "3.0,1e+05,1\n007,1.50,2\n", want: "3>100000 1|007>1.50 2", options: Options{IntegerIDs: true}},
	{name: "two kinds", text: "customerId,productId,t\n1,2,5\n2,3,6\n", want: "1>2 5|2>3 6", note: "--bipartite customer,product", options: Options{Source: "1", Target: "2"}},
	{name: "added twice", text: "a,b,+,1\na,b,+,2\na,b,-,3\n", want: "a>b 1..3|a>b 2..", note: `from "a" to "b" was added while it was open`, options: Options{Op: "3"}},
	{name: "days in a zone", text: "a,b,2024-07-01\n", want: "a>b 2024-07-01", options: Options{IndexZone: "Europe/Madrid"}},
	{name: "times in a zone", text: "a,b,2024-07-01 10:00\n", want: "a>b 2024-07-01T10:00:00+02:00", options: Options{IndexZone: "Europe/Madrid"}},
}

func TestKindsOfFile(t *testing.T) {
	for _, test := range kinds {
		t.Run(test.name, func(t *testing.T) {
			rows, report, err := readText(test.text, test.options)
			require.NoError(t, err)
			assert.Equal(t, test.want, strings.Join(rows, "|"))
			assert.Contains(t, report.String(), test.note)
		})
	}
}

func TestOrdinaryFilesGetNoNotes(t *testing.T) {
	for text, options := range map[string]Options{
		"from_page,to_page,t\n1,2,5\n2,1,6\n":              {Source: "1", Target: "2"},
		"user,item,t\nu1,i1,5\n":                           {Source: "1", Target: "2"},
		"src,dst,type,t\n10.0.0.1,10.0.0.0,Directed,5\n":   {},
		"Nadia;\"Lee, A\";20240131\n12e4;none;20241340\n":  {},
		"a,b,1700000000\na,b,40000000000\na,b,1.7e12\n":    {},
		"a,b,1,253402300799\na,b,1e11,2e11\n":              {Start: "3", End: "4"},
		"a,b,+,1\na,b,-,2\na,b,+,3\nc,d,+,1\nc,d,+,2\n":    {Op: "3"},
		"u,v,start,duration\na,b,1,inf\n[deleted],b,1,2\n": {},
	} {
		_, report, err := readText(text, options)
		require.NoError(t, err)
		assert.NotContains(t, report.String(), "note:", text)
	}
}

func TestKindsOfRefusal(t *testing.T) {
	for _, test := range []struct {
		text, want string
		options    Options
	}{
		{text: "u,v,time\na,b,10:15\n", want: "time of day"},
		{text: "a,b,2024-01-15,10:15\nb,c,2024-01-15,10:16\n", want: "--time 3+4"},
		{text: "u,v,date,time\na,b,2024-01-15,1015\n", want: "choose with --start"},
		{text: "u,v,date,time\na,b,2024-01-15,10:15\na,b,2024-01-15,\n", want: "line 3"},
		{text: `{"u":1,"v":2,"date":"2024-01-15","time":1700000000}`, want: "name one column with --time"},
		{text: "ann,likes,bo,5\nbo,sees,cy,6\n", want: "give --source 1 --target 3 --time 4"},
		{text: "ann,likes,bo,2024-01-15,x\nbo,sees,cy,2024-01-16,y\n", want: "--source 1 --target 3 --time 4"},
		{text: "0.5 CONN 7 3 up\n2.5 CONN 7 4 up\n", want: "--time 1 --source 3 --target 4 --op 5"},
		{text: generate(500, func(i int) string {
			return strings.Join([]string{strconv.Itoa(i * 37 % 211), strconv.Itoa(i % 5), strconv.Itoa(i * 91 % 199), strconv.Itoa(i / 2)}, "\t")
		}), want: "--source 1 --target 3 --time 4"},
		{text: "%%MatrixMarket matrix array real general\n2 2\n1\n2\n", want: "dense"},
		{text: zeekLog + "#fields\tts\tid.resp_h\tid.orig_h\n", want: "other fields"},
		{text: "src,dst,t\na,b,1,x\na,b,2\n", want: "too many cells"},
		{text: strings.Repeat("a,b,1,\n", rowsToExplain) + "a,b,2,3\n", want: "--end 4", options: Options{SkipBad: true}},
		{text: "u,v,start,end\na,b,-Inf,Inf\n", want: "no row has a time"},
		{text: "Source,Target,Timeset\na,b,\"<[1, 2)>\"\n", want: "ends that are included"},
		{text: "a,b,1,2\n", want: "--open-from is a date", options: Options{OpenFrom: "9999-01-01"}},
		{text: "u,v,t\n[" + strings.Repeat("'a' ", 1100) + "],[" + strings.Repeat("'b' ", 1100) + "],1\n", want: "limit"},
		{text: "u,v,t\na,b,1\n", want: `lacks the kept column "cost"`, options: Options{Keep: []string{"cost"}}},
		{text: `{"u":1,"v":2,"t":3}`, want: `lacks the kept column "cost"`, options: Options{Keep: []string{"cost"}}},
		{text: "a,b,1,2\n", want: "--keep cost=4", options: Options{Keep: []string{"cost"}}},
		{text: "a,b,1,2\n", want: "needs a name", options: Options{Keep: []string{"4"}}},
	} {
		_, _, err := readText(test.text, test.options)
		assert.ErrorContains(t, err, test.want, "%.100s", test.text)
	}
}

func TestKeptValues(t *testing.T) {
	late := strings.Repeat(`{"u":1,"v":2,"t":3}`+"\n", 200)
	for _, test := range []struct {
		text, keep, want string
	}{
		{"u,Total Cost,v,t,kind\na,1.50,b,1,'=x\n", "kind,total_cost", "=x 1.50"},
		{"source,target,start,time,from,to\na,b,1,noon,x,y\n", "time,from,to", "noon x y"},
		{`{"source":1,"target":2,"time":"2024-01-15T10:00:00Z","date":"x"}`, "date", "x"},
		{"7 3 -2 1300000000\n", "rating=3", "-2"},
		{"u;v;t;cost;code\na;b;1;0,35;1,2\n", "cost,code:text", "0.35 1,2"},
		{"u,v,t,duration\na,b,1,20\n", "length=duration:text", "20"},
		{late + `{"u":1,"v":2,"t":3,"cost":4,"by":{"id":"x"}}`, "cost", "4"},
		{`{"u":1,"v":2,"t":3,"by":{"id":"x"}}`, "who=by.id", "x"},
	} {
		r, err := NewReader(t.Context(), []string{"-"}, Options{Stdin: strings.NewReader(test.text), Keep: strings.Split(test.keep, ",")})
		require.NoError(t, err)
		var last []string
		for row, err := r.Next(); err == nil; row, err = r.Next() {
			last = nil
			for _, value := range row.Values {
				last = append(last, string(value))
			}
		}
		assert.Equal(t, test.want, strings.Join(last, " "), "%s: %v", test.keep, r.err)
		require.NoError(t, r.Close())
	}
}

func TestColumnsFromThePath(t *testing.T) {
	for _, test := range []struct{ files, text, time, want string }{
		{"as20240105.txt as2024-01-06.txt.gz", "1 2\n", fileColumn, "2024-01-05 2024-01-06"},
		{"at_2024-01-05T10-30.csv at_20240105_103100.csv", "1,2\n", fileColumn, "2024-01-05T10:30:00Z 2024-01-05T10:31:00Z"},
		{"2024-01.csv 2024-02.csv", "from,to\n1,2\n", fileColumn, "2024-01-01 2024-02-01"},
		{"net2_day_9.txt.bz2 net2_day_10.txt.bz2", "1 2\n", fileColumn, "9 10"},
		{"2024-01-05.csv", "u,v,clock\n1,2,10:00\n", "@file+clock", "2024-01-05T10:00:00Z"},
		{"2024-01-05/a.csv", "1 2\n", fileColumn, "2024-01-05"},
		{"t0.5.csv t1.csv", "1 2\n", fileColumn, "0.5 1"},
		{"date=2024-01-05/a.csv", "u,v\n1,2\n", "", "2024-01-05"},
		{"date=2024-01-05/a.csv", "u,v,time\n1,2,10:00\n", "", "2024-01-05T10:00:00Z"},
		{"date=2024-01-05/a.csv", "u,v,time\n1,2,7\n", "", "7"},
		{"src=1/end=9/a.csv", "dst,time\n2,7\n", "", "7..9"},
		{"duration=2/a.csv", "u,v,time\n1,2,7\n", "", "7..9"},
		{"round=4/a.txt", "1 2\n", "round", "4"},
		{"7.txt", "1 2\n", "", "error: --time @file takes the number"},
		{"a.txt", "1 2\n", fileColumn, "error: no date and no number"},
		{"a1_2.txt", "1 2\n", fileColumn, "error: several numbers"},
	} {
		dir := t.TempDir()
		for name := range strings.FieldsSeq(test.files) {
			require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o700))
			require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(test.text), 0o600))
		}
		rows, _, err := readAll([]string{dir}, Options{Start: test.time})
		if refusal, refused := strings.CutPrefix(test.want, "error: "); refused {
			assert.ErrorContains(t, err, refusal)
			continue
		}
		require.NoError(t, err, test.files)
		assert.ElementsMatch(t, strings.Fields(test.want), strings.Fields(regexp.MustCompile(`\S+>\S+`).ReplaceAllString(strings.Join(rows, " "), "")))
	}
}
