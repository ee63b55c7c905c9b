package chrono

import "math/bits"

type interval struct{ first, length uint32 }

// plan is how one list of distinct targets is written.
type plan struct {
	runs      []int // of the reference's targets, copied and skipped in turn; the last run is left out
	intervals []interval
	residuals []uint32
	extras    []uint32 // the targets that are not copied
}

// make plans targets against a reference, which may be empty.
func (p *plan) make(targets, reference []uint32) {
	p.runs, p.extras = p.runs[:0], p.extras[:0]
	copying, run := true, 0
	for _, offered := range reference {
		for ; len(targets) > 0 && targets[0] < offered; targets = targets[1:] {
			p.extras = append(p.extras, targets[0])
		}
		wanted := len(targets) > 0 && targets[0] == offered
		if wanted {
			targets = targets[1:]
		}
		if wanted != copying {
			p.runs, copying, run = append(p.runs, run), wanted, 0
		}
		run++
	}
	p.extras = append(p.extras, targets...)

	p.intervals, p.residuals = p.intervals[:0], p.residuals[:0]
	for rest := p.extras; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n] == rest[n-1]+1 {
			n++
		}
		if n >= minInterval {
			p.intervals = append(p.intervals, interval{rest[0], uint32(n)})
		} else {
			p.residuals = append(p.residuals, rest[:n]...)
		}
		rest = rest[n:]
	}
}

// estimateBits guesses the plan's size. The codes are not known yet, as they
// are fitted to the plans.
func (p *plan) estimateBits() int {
	const prefixBits = 2
	size, next := 0, uint32(0)
	for _, run := range p.runs {
		size += 2*bits.Len(uint(run)) - 1 + prefixBits/2
	}
	for _, iv := range p.intervals {
		size += bits.Len32(iv.first-next) + bits.Len32(iv.length) + 2*prefixBits
		next = iv.first + iv.length
	}
	next = 0
	for _, target := range p.residuals {
		size += bits.Len32(target-next) + prefixBits
		next = target + 1
	}
	return size
}

// common counts the values that two ascending lists share.
func common(a, b []uint32) (n int) {
	for i, j := 0, 0; i < len(a) && j < len(b); {
		x, y := int64(a[i]), int64(b[j])
		// Arithmetic, because branches here are mispredicted half the time.
		stepA, stepB := int(uint64(x-y-1)>>63), int(uint64(y-x-1)>>63)
		i, j, n = i+stepA, j+stepB, n+stepA&stepB
	}
	return n
}
