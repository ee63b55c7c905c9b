// Package arith is an adaptive binary arithmetic coder, and a model that codes
// whole numbers with it. Encoder and Decoder have the same method, so that one
// function can describe a format for both.
package arith

import "math/bits"

const (
	one = 1 << 16
	// minChance keeps every decision above 1/1000 of a bit, which bounds what a
	// few bytes can expand to.
	minChance = 64
	// slowest is the divisor at which a Bit stops averaging and starts forgetting.
	slowest = 512
)

// Bit learns the odds of one kind of decision. The zero Bit expects neither.
type Bit struct {
	lean int32 // the chance of a 1, less a half, in 2⁻²⁴
	seen int32
}

// split is the last value of [low, high] that means 1.
func (b *Bit) split(low, high uint32) uint32 {
	chance := min(max(b.lean>>8+one/2, minChance), one-minChance)
	return low + uint32(uint64(high-low)*uint64(chance)>>16)
}

func (b *Bit) learn(bit uint64) {
	target := int32(bit)<<24 - 1<<23
	b.lean += (target - b.lean) / (b.seen + 2)
	b.seen = min(b.seen+1, slowest-2)
}

// Coder passes one decision through the code: an Encoder writes bit and returns
// it, and a Decoder ignores it and returns what it reads.
type Coder interface {
	Code(model *Bit, bit uint64) uint64
}

// interval is the range of codes that is still possible, in the next four bytes.
type interval struct{ low, high uint32 }

func (i *interval) narrow(split uint32, bit uint64) {
	if bit == 1 {
		i.high = split
	} else {
		i.low = split + 1
	}
}

// settled takes off the top byte if both ends agree on it.
func (i *interval) settled() (top byte, ok bool) {
	if (i.low^i.high)>>24 != 0 {
		return 0, false
	}
	top = byte(i.low >> 24)
	i.low, i.high = i.low<<8, i.high<<8|0xff
	return top, true
}

// Encoder writes decisions.
type Encoder struct {
	interval
	data []byte
}

// NewEncoder returns an Encoder that has written nothing.
func NewEncoder() *Encoder { return &Encoder{interval: interval{0, 1<<32 - 1}} }

// Code writes bit, which is 0 or 1.
func (e *Encoder) Code(model *Bit, bit uint64) uint64 {
	e.narrow(model.split(e.low, e.high), bit)
	model.learn(bit)
	for top, ok := e.settled(); ok; top, ok = e.settled() {
		e.data = append(e.data, top)
	}
	return bit
}

// Finish ends the code and returns it.
func (e *Encoder) Finish() []byte {
	return append(e.data, byte(e.low>>24), byte(e.low>>16), byte(e.low>>8), byte(e.low))
}

// Decoder reads decisions. Past the end of its bytes it reads zeros.
type Decoder struct {
	interval
	value uint32
	data  []byte
	read  int
}

// NewDecoder reads what an Encoder wrote.
func NewDecoder(data []byte) *Decoder {
	d := &Decoder{interval: interval{0, 1<<32 - 1}, data: data}
	for range 4 {
		d.shift()
	}
	return d
}

func (d *Decoder) shift() {
	d.value <<= 8
	if d.read < len(d.data) {
		d.value |= uint32(d.data[d.read])
	}
	d.read++
}

// Code reads a bit.
func (d *Decoder) Code(model *Bit, _ uint64) (bit uint64) {
	split := model.split(d.low, d.high)
	if d.value <= split {
		bit = 1
	}
	d.narrow(split, bit)
	model.learn(bit)
	for _, ok := d.settled(); ok; _, ok = d.settled() {
		d.shift()
	}
	return bit
}

// Overrun reports whether more was read than an Encoder can have written.
func (d *Decoder) Overrun() bool { return d.read > len(d.data) }

// Finished reports whether the decisions so far took exactly all the bytes.
func (d *Decoder) Finished() bool { return d.read == len(d.data) && d.value == d.low }

// learntBits is how many bits after a number's leading 1 have models of their own.
const learntBits = 10

// Number learns the distribution of one kind of number: its length in bits, in
// unary, and then its bits from the top. The zero Number is ready.
type Number struct {
	longer [64]Bit
	digits [65][]Bit // by length, then by the bits so far
}

// Code passes x through c, as Coder.Code does a bit.
func (m *Number) Code(c Coder, x uint64) uint64 {
	length := 0
	for ; length < 64; length++ {
		if c.Code(&m.longer[length], uint64(min(bits.Len64(x>>length), 1))) == 0 {
			break
		}
	}
	if length == 0 {
		return 0
	}
	if m.digits[length] == nil {
		m.digits[length] = make([]Bit, 1<<min(length-1, learntBits))
	}
	result, models := uint64(1), m.digits[length]
	for shift := length - 2; shift >= 0; shift-- {
		model := &models[0] // free, since result starts at 1: it serves all the low bits
		if result < uint64(len(models)) {
			model = &models[result]
		}
		result = result<<1 | c.Code(model, x>>shift&1)
	}
	return result
}
