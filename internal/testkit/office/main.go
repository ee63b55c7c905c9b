// Command office writes testdata/office.csv: two weeks of invented calls in an
// invented office of five teams. It draws whole numbers only, from a fixed seed,
// so that every machine writes the same bytes.
package main

//go:generate go run . ../../testdata/office.csv

import (
	"cmp"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"slices"
	"time"
)

// The first of each team leads it.
var teams = [][]string{
	{"alice", "bob", "dave", "erin", "farid", "grace", "hana"},
	{"carol", "ivan", "jun", "kofi", "lena", "mateo"},
	{"nadia", "omar", "priya", "quinn", "rosa", "sam", "tariq"},
	{"uma", "victor", "wen", "ximena", "yusuf"},
	{"zoe", "amir", "bea", "chen", "diego"},
}

// partners work together across teams.
var partners = [][2]string{{"bob", "carol"}, {"grace", "omar"}, {"lena", "wen"}, {"rosa", "chen"}, {"yusuf", "bea"}}

var (
	firstDay    = time.Date(2024, time.January, 15, 0, 0, 0, 0, time.UTC)
	callsPerDay = []int{135, 150, 160, 145, 110, 9, 5, 140, 155, 190, 175, 115, 7, 4}
	// hours has each hour once for each share of the day's calls that it gets.
	hours = []int{8, 9, 9, 9, 10, 10, 10, 10, 10, 11, 11, 11, 11, 12, 13, 13, 14, 14, 14, 14, 15, 15, 15, 15, 16, 16, 16, 17}
)

type call struct {
	caller, callee string
	start, end     time.Time
}

func pick[T any](random *rand.Rand, from []T) T { return from[random.IntN(len(from))] }

// pair draws two different people: mostly of one team, whose earlier members are busier.
func pair(random *rand.Rand) (caller, callee string) {
	for caller == callee {
		switch kind := random.IntN(100); {
		case kind < 6:
			caller, callee = pick(random, teams)[0], pick(random, teams)[0]
		case kind < 13:
			both := pick(random, partners)
			caller, callee = both[0], both[1]
		default:
			team := pick(random, teams)
			caller, callee = team[min(random.IntN(len(team)), random.IntN(len(team)))], pick(random, team)
		}
	}
	if random.IntN(2) == 0 {
		return callee, caller
	}
	return caller, callee
}

func generate() []byte {
	random := rand.New(rand.NewPCG(2024, 115))
	seconds := func(below int) time.Duration { return time.Duration(random.IntN(below)) * time.Second }
	var calls []call
	for day, count := range callsPerDay {
		for i := range count {
			var c call
			if i%40 == 39 { // a second line, opened before the first hangs up
				c = calls[len(calls)-1]
				c.start = c.start.Add(c.end.Sub(c.start) / 2).Truncate(time.Second)
			} else {
				c.caller, c.callee = pair(random)
				c.start = firstDay.Add(time.Duration(24*day+pick(random, hours))*time.Hour + seconds(3600))
			}
			c.end = c.start.Add(40*time.Second + seconds(pick(random, []int{240, 600, 1200, 3000})))
			calls = append(calls, c)
		}
	}
	slices.SortStableFunc(calls, func(a, b call) int { return cmp.Compare(a.start.Unix(), b.start.Unix()) })
	text := []byte("caller,callee,start,end\n")
	for _, c := range calls {
		text = fmt.Appendf(text, "%s,%s,%s,%s\n", c.caller, c.callee, c.start.Format(time.RFC3339), c.end.Format(time.RFC3339))
	}
	return text
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: office FILE")
	}
	if err := os.WriteFile(os.Args[1], generate(), 0o644); err != nil {
		log.Fatal(err)
	}
}
