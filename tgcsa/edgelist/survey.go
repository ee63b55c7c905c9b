package edgelist

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
)

// survey looks at a file's first rows for signs that the labels or the edges are
// not what they were taken for. It is bounded, and the quick path waits for it.
type survey struct {
	left      int // rows
	direction int // the column that may say Undirected
	kinds     [2]string

	labels     [2]map[string]bool
	low, high  [2]int64 // of those that are integers
	undirected bool
	notes      []string
}

// things are what the other side of a two-kind graph is usually made of.
var things = []string{
	"item", "product", "movie", "film", "page", "article", "paper", "book", "song", "track", "artist", "video", "post", "tag", "topic", "venue", "business",
	"course", "repo", "project", "event", "group", "store", "shop", "merchant", "game", "document", "question", "thread", "club", "company", "hotel", "restaurant", "asin", "isbn", "sku",
}

// planSurvey picks the columns to watch by their names.
func (in *input) planSurvey(o *Options) {
	h, s := in.header, &in.survey
	types := h.find(in.at, "type", "edgetype")
	if len(types) == 1 && !o.Undirected && o.Want == Contacts {
		s.direction = types[0]
	}
	if max(in.at[source], in.at[target]) >= len(h.names) || o.Bipartite != [2]string{} {
		return
	}
	var names, nouns [2]string
	for side := range names {
		names[side] = strings.TrimSuffix(h.normal[in.at[side]], "id")
		noun := slices.IndexFunc(things, func(thing string) bool { return strings.Contains(names[side], thing) })
		if noun >= 0 {
			nouns[side] = things[noun]
		}
	}
	switch {
	case names == [2]string{"u", "i"}:
		s.kinds = [2]string{"user", "item"}
	case nouns[source] != nouns[target] && !slices.Contains(names[:], ""):
		s.kinds = names
	}
}

func (in *input) startSurvey() {
	s := &in.survey
	s.left = tuning.surveyRows / 8
	if in.evidence != nil {
		s.left = tuning.surveyRows
	} else if s.kinds[source] != "" {
		s.left = 16 * tuning.surveyRows
	}
	for side := range s.labels {
		s.labels[side], s.low[side], s.high[side] = map[string]bool{}, math.MaxInt64, math.MinInt64
	}
}

// surveyRecord comes before the record is converted.
func (in *input) surveyRecord(record *rowreader.Record) {
	const longestLabel = 256
	s := &in.survey
	s.undirected = s.undirected || strings.EqualFold(record.Text(s.direction), "undirected")
	for side, seen := range s.labels {
		label := in.textOf(record, role(side))
		in.mail = in.mail || strings.Index(label, "@") > 0
		if !seen[label] && len(label) <= longestLabel && label != "" {
			seen[strings.Clone(label)] = true
		}
		id, err := strconv.ParseInt(label, 10, 64)
		if err == nil {
			s.low[side], s.high[side] = min(s.low[side], id), max(s.high[side], id)
		}
	}
	s.left--
}

// endSurvey turns what was seen into notes. The file may have ended first.
func (in *input) endSurvey(o *Options) {
	s := &in.survey
	if s.labels[source] == nil {
		return
	}
	if s.undirected {
		s.notes = append(s.notes, fmt.Sprintf("%s says that edges are undirected; --undirected reads them so", in.describe(s.direction)))
	}
	if s.kinds[source] != "" && s.sharesIDs() {
		s.notes = append(s.notes, fmt.Sprintf("%s and %s look like two kinds of thing, and an id that both have is one vertex; --bipartite %s,%s keeps them apart",
			in.describe(in.at[source]), in.describe(in.at[target]), s.kinds[source], s.kinds[target]))
	}
	if o.Lists == "" && !in.mail {
		s.noteLists()
	}
	if in.evidence != nil {
		in.evidence.settled = true
	}
	s.labels = [2]map[string]bool{}
}

// sharesIDs reports whether the two sides have a label in common, or are likely to in the rows to come.
func (s *survey) sharesIDs() bool {
	for label := range s.labels[source] {
		if s.labels[target][label] {
			return true
		}
	}
	return s.left == 0 && max(s.low[source], s.low[target]) <= min(s.high[source], s.high[target])
}

// noteLists looks for a label such as a;b, one of whose parts is a label too.
func (s *survey) noteLists() {
	isLabel := func(part string) bool {
		part = strings.TrimSpace(part)
		return s.labels[source][part] || s.labels[target][part]
	}
	found := map[string]string{}
	for _, seen := range s.labels {
		for label := range seen {
			at := strings.IndexAny(label, ";|,")
			if at > 0 && !strings.HasSuffix(label, "]") && slices.ContainsFunc(strings.Split(label, label[at:at+1]), isLabel) {
				found[label] = label[at : at+1]
			}
		}
	}
	if len(found) > 0 {
		first := slices.Min(slices.Collect(maps.Keys(found)))
		s.notes = append(s.notes, fmt.Sprintf("%s was taken as one label; if it is a list, --lists '%s' makes a contact for each item", rowreader.Quote(first), found[first]))
	}
}
