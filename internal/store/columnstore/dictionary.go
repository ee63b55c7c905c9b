package columnstore

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"sort"
	"strings"
	"sync/atomic"
	"weak"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/store/columnstore/sequence"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// dictionary holds a column's distinct texts in order. Word i has code i+1.
//
// Words come in buckets, in which each but the first leaves out the prefix that
// it shares with the one before. The remaining letters are entropy coded.
type dictionary struct {
	n       int
	size    int                // of all the words, whole
	shared  *sequence.Sequence // for each word, the length of that prefix
	lengths *sequence.Sequence // and of the rest
	starts  *sequence.Sequence // for each bucket, where its letters start
	letters *sequence.Sequence

	// A first touch of the file may abandon the making of these, so they take no lock.
	tiny   atomic.Pointer[column.Dictionary]
	lent   atomic.Pointer[weak.Pointer[column.Dictionary]]
	limits atomic.Pointer[extremes]
	reads  atomic.Int64
}

const (
	bucketLen = 16

	// A tiny dictionary is loaded at once, and kept. A larger one is loaded when
	// reading word by word has cost as much, and lasts while a vector uses it. The
	// largest stay in the file.
	tinyBytes      = 32 << 10
	maxLoadedBytes = 16 << 20
)

// codeWords returns the distinct cells in order, and the code of each cell.
func codeWords(rows int, cell func(place int) []byte) (sorted []string, codes []int64) {
	type entry struct {
		word    string
		arrival int64
	}
	var entries []entry
	arrivals := map[string]int64{"": 0}
	codes = make([]int64, rows)
	for place := range codes {
		text := cell(place)
		arrival, known := arrivals[string(text)]
		if !known {
			added := entry{string(text), int64(len(arrivals))}
			entries = append(entries, added)
			arrivals[added.word] = added.arrival
			arrival = added.arrival
		}
		codes[place] = arrival
	}
	slices.SortFunc(entries, func(a, b entry) int { return strings.Compare(a.word, b.word) })
	sorted = make([]string, len(entries))
	codeOf := make([]int64, len(entries)+1)
	for i, e := range entries {
		sorted[i], codeOf[e.arrival] = e.word, int64(i+1)
	}
	for place, arrival := range codes {
		codes[place] = codeOf[arrival]
	}
	return sorted, codes
}

func appendDictionary(dst []byte, sorted []string) []byte {
	shared, lengths := make([]int64, len(sorted)), make([]int64, len(sorted))
	var starts []int64
	var letters []byte
	size := 0
	for i, word := range sorted {
		prefix := 0
		if i%bucketLen == 0 {
			starts = append(starts, int64(len(letters)))
		} else {
			prefix = sharedPrefix(sorted[i-1], word)
		}
		shared[i], lengths[i] = int64(prefix), int64(len(word)-prefix)
		letters = append(letters, word[prefix:]...)
		size += len(word)
	}
	dst = wire.AppendInts(dst, len(sorted), size, len(letters))
	for _, values := range [][]int64{shared, lengths, starts} {
		dst = sequence.Append(dst, values)
	}
	return sequence.AppendLetters(dst, letters)
}

func sharedPrefix(a, b string) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

func readDictionary(r *wire.Reader, rows int) *dictionary {
	d := &dictionary{n: r.Int(rows), size: r.Int(math.MaxInt)}
	letters := r.Int(8 * sequence.MaxLettersPerBit * r.Remaining())
	r.Check(d.n <= letters && d.size <= bucketLen*letters, "its dictionary has the wrong size")
	d.shared = sequence.Read(r, d.n)
	d.lengths = sequence.Read(r, d.n)
	d.starts = sequence.Read(r, (d.n+bucketLen-1)/bucketLen)
	d.letters = sequence.Read(r, letters)
	return d
}

// bucket is the first few words of a bucket, decoded.
type bucket struct {
	text    []byte
	ends    [bucketLen + 1]int // word i is text[ends[i]:ends[i+1]]
	letters []int64
}

func (b *bucket) word(i int) []byte { return b.text[b.ends[i]:b.ends[i+1]] }

// readBucket decodes the words from the start of last's bucket through last. If
// they make no sense it leaves them empty, and says so.
func (d *dictionary) readBucket(b *bucket, last int) (ok bool) {
	var shared, lengths [bucketLen]int64
	var start [1]int64
	n := last%bucketLen + 1
	d.shared.Run(shared[:n], last+1-n)
	d.lengths.Run(lengths[:n], last+1-n)
	d.starts.Run(start[:], last/bucketLen)
	b.text, b.ends = b.text[:0], [bucketLen + 1]int{}
	all, stop, previous := int64(d.letters.Len()), start[0], int64(0)
	for i, length := range lengths[:n] {
		if stop < 0 || length <= 0 || length > all-stop || shared[i] < 0 || shared[i] > previous {
			return false
		}
		stop += length
		previous = shared[i] + length
	}
	b.letters = slices.Grow(b.letters[:0], int(stop-start[0]))[:stop-start[0]]
	d.letters.Run(b.letters, int(start[0]))
	letters := b.letters
	for i, length := range lengths[:n] {
		b.text = append(b.text, b.text[b.ends[max(i-1, 0)]:][:shared[i]]...)
		for _, letter := range letters[:length] {
			b.text = append(b.text, byte(letter))
		}
		letters = letters[length:]
		b.ends[i+1] = len(b.text)
	}
	return true
}

// appendWords appends the words with the given codes, copied out of the file.
func (d *dictionary) appendWords(dst *column.Vector, codes []int64) {
	var b bucket
	for _, code := range codes {
		dst.Append(d.word(&b, int(min(uint64(code), uint64(d.n)))))
	}
}

func (d *dictionary) word(b *bucket, code int) column.Value {
	if code == 0 {
		return column.Value{}
	}
	d.readBucket(b, code-1)
	return column.String(string(b.word((code - 1) % bucketLen)))
}

// search returns the code of the first word that is not before text, and whether it is text.
func (d *dictionary) search(text column.Value) (code int64, found bool) {
	var b bucket
	at, found := sort.Find(d.n+1, func(code int) int { return text.Compare(d.word(&b, code)) })
	return int64(at), found
}

func (d *dictionary) loadedSize() int {
	const stringHeader = 16
	return d.size + stringHeader*d.n
}

func (d *dictionary) isTiny() bool { return d.loadedSize() <= tinyBytes }

// loaded returns the whole dictionary if it is in memory.
func (d *dictionary) loaded() *column.Dictionary {
	whole := d.tiny.Load()
	lent := d.lent.Load()
	if whole == nil && lent != nil {
		return lent.Value()
	}
	return whole
}

// loadFor returns the whole dictionary, unless so many more reads are better
// served from the file.
func (d *dictionary) loadFor(reads int) *column.Dictionary {
	whole := d.loaded()
	switch {
	case whole != nil || d.loadedSize() > maxLoadedBytes:
		return whole
	case d.isTiny():
		d.tiny.CompareAndSwap(nil, d.load())
		return d.tiny.Load()
	case d.reads.Add(int64(reads))*bucketLen/2 < int64(d.n):
		return nil
	}
	whole = d.load()
	// Readers key their own tables by its address, so the first to finish wins.
	whole = cmp.Or(d.loaded(), whole)
	lent := weak.Make(whole)
	d.lent.Store(&lent)
	d.reads.Store(0)
	return whole
}

func (d *dictionary) load() *column.Dictionary {
	words := make([]string, 1, d.n+1)
	var b bucket
	for first := 0; first < d.n; first += bucketLen {
		n := min(bucketLen, d.n-first)
		d.readBucket(&b, first+n-1)
		text := string(b.text)
		for i := range n {
			words = append(words, text[b.ends[i]:b.ends[i+1]])
		}
	}
	return &column.Dictionary{Words: words}
}

func (d *dictionary) extremes() (least, greatest column.Value) {
	found := d.limits.Load()
	if found == nil {
		var b bucket
		found = &extremes{d.word(&b, min(1, d.n)), d.word(&b, d.n)}
		d.limits.Store(found)
	}
	return found.least, found.greatest
}

func (d *dictionary) verify() error {
	for _, s := range []*sequence.Sequence{d.shared, d.lengths, d.starts} {
		if err := s.Verify(within(0, int64(d.letters.Len()))); err != nil {
			return err
		}
	}
	if err := d.letters.Verify(within(0, math.MaxUint8)); err != nil {
		return err
	}
	var b bucket
	var previous []byte
	size := 0
	for first := 0; first < d.n; first += bucketLen {
		n := min(bucketLen, d.n-first)
		sound := d.readBucket(&b, first+n-1)
		for i := range n {
			if !sound || bytes.Compare(previous, b.word(i)) >= 0 {
				return wire.Damaged("the words of a column are out of order")
			}
			previous = append(previous[:0], b.word(i)...)
		}
		size += len(b.text)
	}
	if size != d.size {
		return wire.Damaged("the words of a column have the wrong size")
	}
	return nil
}
