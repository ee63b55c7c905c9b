//go:build !linux

package heaptune

func adviseHuge([]byte) {}
