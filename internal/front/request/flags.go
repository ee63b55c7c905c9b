package request

import (
	"errors"
	"fmt"
	"math/bits"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
)

// flag is one name that a command, a batch line and a URL all read alike.
type flag struct {
	name  string
	value string // what help calls the value; empty for a switch
	store func(r *Request, text string) error
	usage string
	bit   flagSet
}

func (f *flag) isSwitch() bool { return f.value == "" }

var flags = []flag{
	textFlag("at", "TIME", func(r *Request) *Text { return &r.When.At }, "contacts that are active at this time"),
	textFlag("from", "TIME", func(r *Request) *Text { return &r.When.From }, "start of the window"),
	textFlag("to", "TIME", func(r *Request) *Text { return &r.When.To }, "end of the window"),
	textFlag("during", "PERIOD", func(r *Request) *Text { return &r.When.During }, "the window is this whole year, month or day, such as 2023-01"),
	switchFlag("throughout", func(r *Request) *bool { return &r.When.Throughout }, "with a window: contacts that each cover all of it"),
	{name: "where", value: "TEST", store: (*Request).addTest, usage: "only contacts that pass this test, such as 'cost>=2' or vertex=alice; may be repeated"},

	textFlag("zone", "ZONE", func(r *Request) *Text { return &r.When.zone }, "read and print times in this zone, such as Europe/Madrid (default: the index's, or UTC)"),
	textFlag("tz", "ZONE", func(r *Request) *Text { return &r.When.inputZone }, "zone of the dates in these flags that name none; unlike --zone, it changes no output"),
	textFlag("time-format", "FORMAT", func(r *Request) *Text { return &r.When.format }, "format of the dates in these flags, as for build"),
	textFlag("time-unit", "UNIT", func(r *Request) *Text { return &r.When.unit }, "numbers in these flags are Unix times in this unit: s, ms, us or ns"),

	switchFlag("count", func(r *Request) *bool { return &r.Count }, "print only the number of answers"),
	numberFlag("first", "K", 0, func(r *Request) *number { return &r.first }, "only the K contacts that start first"),
	numberFlag("last", "K", 0, func(r *Request) *number { return &r.last }, "only the K contacts that start last, oldest first"),

	listFlag("by", "KEY,...", func(r *Request) *[]string { return &r.by }, "make a row for each source, target, vertex or value of a kept column"),
	listFlag("of", "MEASURE,...", func(r *Request) *[]string { return &r.of }, "contacts (the default), edges, duration, sum:COLUMN, mean:COLUMN, min:COLUMN or max:COLUMN"),
	numberFlag("top", "K", 1, func(r *Request) *number { return &r.top }, "only the K rows with the largest first measure"),
	textFlag("step", "LENGTH", func(r *Request) *Text { return &r.step }, "time from one window to the next, such as 20, 15m or 1d, or day, week, month, quarter or year"),
	textFlag("width", "LENGTH", func(r *Request) *Text { return &r.width }, "length of a window; more than --step makes it roll (default --step)"),

	textFlag("hop", "LENGTH", func(r *Request) *Text { return &r.hop }, "time that crossing a contact takes, such as 0, 20 or 5m (default one tick)"),
	switchFlag("trips", func(r *Request) *bool { return &r.trips }, "a contact leaves at its start and arrives at its end, like a flight"),
	switchFlag("end-inclusive", func(r *Request) *bool { return &r.endInclusive }, "with --trips, on an index built with this flag: a trip arrives in its last tick"),
	numberFlag("max-steps", "N", 0, func(r *Request) *number { return &r.maxSteps }, "only journeys of at most N steps"),
	textFlag("min-wait", "LENGTH", func(r *Request) *Text { return &r.minWait }, "least time from arriving at a vertex to leaving it"),
	textFlag("max-wait", "LENGTH", func(r *Request) *Text { return &r.maxWait }, "most time from arriving at a vertex to leaving it"),
	switchFlag("backward", func(r *Request) *bool { return &r.backward }, "list who can reach U, each with the latest departure"),
	textFlag("best", "MEASURE", func(r *Request) *Text { return &r.best }, "earliest (the default), latest, fastest or shortest"),

	textFlag("delta", "LENGTH", func(r *Request) *Text { return &r.delta }, "most time from the start of a motif's first contact to that of its last, such as 3600 or 1h"),
	switchFlag("per-vertex", func(r *Request) *bool { return &r.perVertex }, "print a row for each vertex, with its own 36 counts"),
}

var flagNamed = func() map[string]*flag {
	named := map[string]*flag{}
	for i := range flags {
		flags[i].bit = 1 << i
		named[flags[i].name] = &flags[i]
	}
	return named
}()

// flagSet has a bit for each position in flags.
type flagSet uint64

func setOf(names ...string) (set flagSet) {
	for _, name := range names {
		set |= flagNamed[name].bit
	}
	return set
}

func (s flagSet) first() *flag { return &flags[bits.TrailingZeros64(uint64(s))] }

var (
	syntaxFlags    = setOf("zone", "tz", "time-format", "time-unit")
	rangeFlags     = syntaxFlags | setOf("from", "to", "during", "where")
	selectionFlags = rangeFlags | setOf("at", "throughout")
	queryFlags     = selectionFlags | setOf("count")
	journeyFlags   = rangeFlags | setOf("hop", "trips", "end-inclusive", "max-steps", "min-wait", "max-wait")

	otherFlags = map[Op]flagSet{
		Select:      selectionFlags,
		SelectRange: rangeFlags,
		Describe:    setOf("zone"),
		Contacts:    queryFlags | setOf("first", "last"),
		Total:       selectionFlags | setOf("by", "of", "step", "top"),
		Series:      rangeFlags | setOf("step", "width"),
		Reach:       journeyFlags | setOf("backward"),
		Path:        journeyFlags | setOf("best"),
		Motifs:      selectionFlags | setOf("delta", "per-vertex"),
	}
)

// flags returns the flags that apply to a question.
func (op Op) flags() flagSet {
	switch op {
	case Edge, Out, In, Activated, Deactivated, Snapshot, Vertices:
		return queryFlags
	}
	return otherFlags[op]
}

func textFlag(name, value string, field func(*Request) *Text, usage string) flag {
	return flag{name: name, value: value, usage: usage, store: func(r *Request, text string) error {
		field(r).Set(text)
		return nil
	}}
}

func switchFlag(name string, field func(*Request) *bool, usage string) flag {
	return flag{name: name, usage: usage, store: func(r *Request, text string) (err error) {
		*field(r), err = strconv.ParseBool(text)
		if err != nil {
			return errors.New("give true or false")
		}
		return nil
	}}
}

func numberFlag(name, value string, least int, field func(*Request) *number, usage string) flag {
	return flag{name: name, value: value, usage: usage, store: func(r *Request, text string) error {
		n, err := strconv.Atoi(text)
		if err != nil || n < least {
			return fmt.Errorf("give a whole number, %d or more", least)
		}
		*field(r) = number{n, true}
		return nil
	}}
}

func listFlag(name, value string, field func(*Request) *[]string, usage string) flag {
	return flag{name: name, value: value, usage: usage, store: func(r *Request, text string) error {
		for item := range strings.SplitSeq(text, ",") {
			item = strings.TrimSpace(item)
			if item == "" {
				return errors.New("a name in the list is empty")
			}
			*field(r) = append(*field(r), item)
		}
		return nil
	}}
}

func (r *Request) set(f *flag, text string) error {
	r.given |= f.bit
	return f.store(r, text)
}

func invalidArgument(f *flag, text string, err error) error {
	return Usagef("invalid argument %q for \"--%s\" flag: %w", text, f.name, err)
}

// FlagNames lists the flags that apply to a question, without their dashes.
func (op Op) FlagNames() (names []string) {
	for rest := op.flags(); rest != 0; rest &= rest - 1 {
		names = append(names, rest.first().name)
	}
	return names
}

// Set gives a flag, named without its dashes, a value. An empty one turns a switch on.
func (r *Request) Set(name, text string) error {
	f := flagNamed[name]
	if f == nil || r.Op.flags()&f.bit == 0 {
		return Usagef("%s has no flag %q: its flags are %s", r.Op, name, strings.Join(r.Op.FlagNames(), ", "))
	}
	if f.isSwitch() && text == "" {
		text = "true"
	}
	if err := r.set(f, text); err != nil {
		return invalidArgument(f, text, err)
	}
	return nil
}

// Register adds the flags of the request's question to a command's set.
func (r *Request) Register(set *pflag.FlagSet) {
	for _, name := range r.Op.FlagNames() {
		f := flagNamed[name]
		added := set.VarPF(commandFlag{r, f}, name, "", f.usage)
		if f.isSwitch() {
			added.NoOptDefVal, added.DefValue = "true", "false"
		}
	}
}

// commandFlag is a flag as pflag sees it.
type commandFlag struct {
	request *Request
	*flag
}

func (c commandFlag) Set(text string) error { return c.request.set(c.flag, text) }
func (c commandFlag) String() string        { return "" }
func (c commandFlag) IsBoolFlag() bool      { return c.isSwitch() }

func (c commandFlag) Type() string {
	if c.isSwitch() {
		return "bool"
	}
	return c.value
}
