//go:build (!amd64 && !arm64) || purego

package cpu

const kernels = ""

func needed() map[string]bool { return nil }

func neededWide() map[string]bool { return nil }
