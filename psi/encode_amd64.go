//go:build !purego

package psi

import "github.com/tgcsa/tgcsa/internal/sys/cpu"

//go:noescape
func splitKernel(p *groupPlan, values *window, sampled uint32)

//go:noescape
func squeezeKernel(p *groupPlan, out *[maxPlanes * groupRows]byte) (n int)

func (p *groupPlan) split(values *window, sampled uint32) {
	if cpu.Assembly {
		splitKernel(p, values, sampled)
	} else {
		p.splitPortable(values, sampled)
	}
}

func (p *groupPlan) squeeze(out *[maxPlanes * groupRows]byte) (n int) {
	if cpu.Assembly {
		return squeezeKernel(p, out)
	}
	return p.squeezePortable(out)
}
