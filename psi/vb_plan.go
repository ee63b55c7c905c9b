package psi

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
)

// groupPlan is one group's rows sorted into samples and gaps, and its format.
type groupPlan struct {
	// The bytes of each gap less one, which is zero for samples and past the last
	// row, and the rows that need each plane. The kernels read these by name.
	planes [maxPlanes][groupRows]byte
	masks  [maxPlanes]uint32

	format  format
	samples [groupRows]uint32
	sampled uint32
	base    uint32
}

// window is the value of the row before a group, and then the group's.
type window = [1 + groupRows]uint32

// measure plans group g of a quarter.
func (p *groupPlan) measure(h header, values []uint32, g int, sampled uint32) {
	first := g * groupRows
	if g > 0 && first+groupRows <= len(values) {
		p.split((*window)(values[first-1:]), sampled)
	} else {
		padded := window{values[max(first-1, 0)]}
		for k := 1 + copy(padded[1:], values[first:]); k < len(padded); k++ {
			padded[k] = padded[k-1] + 1
		}
		p.split(&padded, sampled)
	}
	p.sampled = sampled
	count := 0
	for rest := sampled; rest != 0; rest, count = rest&(rest-1), count+1 {
		p.samples[count] = values[min(first+bits.TrailingZeros32(rest), len(values)-1)]
	}

	width := int(h.width)
	p.base = 0
	if count > 1 {
		least := slices.Min(p.samples[:count])
		if narrow := bits.Len32(slices.Max(p.samples[:count]) - least); width+count*narrow < count*width {
			p.base, width = least, narrow
		}
	}
	used := 0
	for used < maxPlanes && p.masks[used] != 0 {
		used++
	}
	// A plane is dense if its zero bytes would cost no more than a mask. The
	// format has room for three planes of each kind.
	dense := max(used-3, 0)
	for dense < min(used, 3) && groupRows-count <= 4+bits.OnesCount32(p.masks[dense]) {
		dense++
	}
	for plane := range dense {
		p.masks[plane] = ^sampled
	}
	p.format = newFormat(width, dense, used-dense)
}

// splitPortable fills the planes and their masks. It is the Go twin of splitKernel.
func (p *groupPlan) splitPortable(values *window, sampled uint32) {
	var gaps [groupRows]uint32
	largest := uint32(0)
	for k := range gaps {
		gaps[k] = (values[k+1] - values[k] - 1) & (sampled>>k&1 - 1)
		largest |= gaps[k]
	}
	p.planes, p.masks = [maxPlanes][groupRows]byte{}, [maxPlanes]uint32{}
	for plane := 0; largest>>(8*plane) != 0 && plane < maxPlanes; plane++ {
		p.masks[plane] = atLeast(&gaps, 1<<(8*plane))
		for k, gap := range gaps {
			p.planes[plane][k] = byte(gap >> (8 * plane))
		}
	}
}

// atLeast marks the gaps that reach a limit. Gaps are below 2³¹.
func atLeast(gaps *[groupRows]uint32, limit uint32) (mask uint32) {
	for k := groupRows - 4; k >= 0; k -= 4 {
		mask = mask<<4 | (limit-1-gaps[k+3])>>31<<3 | (limit-1-gaps[k+2])>>31<<2 | (limit-1-gaps[k+1])>>31<<1 | (limit-1-gaps[k])>>31
	}
	return mask
}

func (p *groupPlan) appendTo(dst []byte, h header) []byte {
	for _, mask := range p.masks[p.format.dense():][:p.format.sparse()] {
		dst = binary.LittleEndian.AppendUint32(dst, mask)
	}
	w := packed.NewWriter(dst)
	w.Write(uint64(p.base), h.baseWidth(p.format))
	for _, sample := range p.samples[:bits.OnesCount32(p.sampled)] {
		w.Write(uint64(sample-p.base), p.format.sampleWidth())
	}
	dst = w.Flush()
	dst = slices.Grow(dst, maxPlanes*groupRows)
	return dst[:len(dst)+p.squeeze((*[maxPlanes * groupRows]byte)(dst[len(dst):cap(dst)]))]
}

// squeezePortable writes the bytes of each plane that its mask has, and counts them.
// It is the Go twin of squeezeKernel.
func (p *groupPlan) squeezePortable(out *[maxPlanes * groupRows]byte) (n int) {
	for plane, mask := range p.masks {
		for ; mask != 0; mask, n = mask&(mask-1), n+1 {
			out[n%len(out)] = p.planes[plane][bits.TrailingZeros32(mask)%groupRows]
		}
	}
	return n
}
