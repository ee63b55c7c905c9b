//go:build !purego

package cpu

import "golang.org/x/sys/cpu"

const kernels = "avx2"

// needed says of each instruction set that the kernels use whether it is there.
func needed() map[string]bool {
	return map[string]bool{
		"AVX2":   cpu.X86.HasAVX && cpu.X86.HasAVX2,
		"BMI1":   cpu.X86.HasBMI1,
		"BMI2":   cpu.X86.HasBMI2,
		"POPCNT": cpu.X86.HasPOPCNT,
		"LZCNT":  hasLZCNT(),
	}
}

// neededWide does the same for the sets that only files named wide_amd64.s use.
func neededWide() map[string]bool {
	return map[string]bool{
		"AVX512F":         cpu.X86.HasAVX512F,
		"AVX512BW":        cpu.X86.HasAVX512BW,
		"AVX512CD":        cpu.X86.HasAVX512CD,
		"AVX512VBMI":      cpu.X86.HasAVX512VBMI,
		"AVX512VBMI2":     cpu.X86.HasAVX512VBMI2,
		"AVX512VPOPCNTDQ": cpu.X86.HasAVX512VPOPCNTDQ,
	}
}

// hasLZCNT asks the processor, as x/sys/cpu does not. One that lacks LZCNT does not
// fault on it, but runs it as BSR and gets another number.
func hasLZCNT() bool
