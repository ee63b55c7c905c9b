// Package cet is the layout "cet" of new files.
package cet

import "github.com/tgcsa/tgcsa/internal/layout/cetv1"

// Codec is the layout "cet".
var Codec = cetv1.Codec
