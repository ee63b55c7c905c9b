package main

import (
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// splitPattern cuts off the folders before the first wildcard, with their slash.
func splitPattern(whole string) (base, pattern string) {
	whole = strings.TrimSuffix(whole, "/")
	cut := strings.LastIndex(literalStart(whole), "/") + 1
	return whole[:cut], whole[cut:]
}

func literalStart(pattern string) string {
	at := strings.IndexAny(pattern, `*?[{\`)
	if at < 0 {
		return pattern
	}
	return pattern[:at]
}

// matches reports whether pattern matches path, or a folder above it.
func matches(pattern, path string) bool {
	for !doublestar.MatchUnvalidated(pattern, path) {
		end := strings.LastIndex(path, "/")
		if end < 0 {
			return false
		}
		path = path[:end]
	}
	return true
}

// mayHold reports whether pattern allows the first step of path.
func mayHold(pattern, path string) bool {
	wanted, _, _ := strings.Cut(pattern, "/")
	step, _, _ := strings.Cut(path, "/")
	// A slash between braces leaves half a pattern, which rules nothing out.
	return !doublestar.ValidatePattern(wanted) || doublestar.MatchUnvalidated(wanted, step)
}
