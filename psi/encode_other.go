//go:build !amd64 || purego

package psi

func (p *groupPlan) split(values *window, sampled uint32) { p.splitPortable(values, sampled) }

func (p *groupPlan) squeeze(out *[maxPlanes * groupRows]byte) (n int) { return p.squeezePortable(out) }
