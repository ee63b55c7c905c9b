package indexfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/cet"
	"github.com/tgcsa/tgcsa/internal/layout/cetv1"
	"github.com/tgcsa/tgcsa/internal/layout/chrono"
	"github.com/tgcsa/tgcsa/internal/layout/csa"
	"github.com/tgcsa/tgcsa/internal/layout/edgelog"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/psi"
)

var codecs = []struct {
	name  string
	codec *layout.Codec
}{
	{"csa", &csa.Codec},
	{"cet", &cet.Codec},
	{"edgelog", &edgelog.Codec},
	{"chrono", &chrono.Codec},
}

// Layouts lists the names of the layouts, the default first.
func Layouts() []string {
	var names []string
	for _, c := range codecs {
		names = append(names, c.name)
	}
	return names
}

// Encodings lists the names of the Ψ encodings, the default first.
func Encodings() []string {
	var names []string
	for _, encoding := range psi.Encodings() {
		names = append(names, string(encoding))
	}
	return names
}

// Variants lists every layout, the default one with each Ψ encoding.
func Variants() []Settings {
	var variants []Settings
	for _, encoding := range Encodings() {
		variants = append(variants, Settings{Layout: codecs[0].name, Psi: encoding})
	}
	for _, c := range codecs[1:] {
		variants = append(variants, Settings{Layout: c.name})
	}
	return variants
}

// Codec returns the layout with the given name, as a format has it.
func Codec(name string, version int) (*layout.Codec, error) {
	if name == "cet" && version == 1 {
		return &cetv1.Codec, nil
	}
	for _, c := range codecs {
		if c.name == name {
			return c.codec, nil
		}
	}
	return nil, fmt.Errorf("unknown layout %q: the layouts are %s", name, strings.Join(Layouts(), ", "))
}

// ResolveLayout checks Layout, Psi and Sample, and fills in their defaults.
func (s *Settings) ResolveLayout() error {
	s.Layout = cmp.Or(s.Layout, codecs[0].name)
	codec, err := Codec(s.Layout, container.Version)
	switch {
	case err != nil:
		return err
	case s.Sample < 0:
		return errors.New("the distance between samples must be positive")
	case codec != &csa.Codec && (s.Psi != "" || s.Sample != 0):
		return fmt.Errorf("psi and sample are options of the csa layout, not of %s", s.Layout)
	case codec != &csa.Codec:
		return nil
	}
	s.Psi = cmp.Or(s.Psi, Encodings()[0])
	if !slices.Contains(Encodings(), s.Psi) {
		return fmt.Errorf("unknown Ψ encoding %q: the encodings are %s", s.Psi, strings.Join(Encodings(), ", "))
	}
	s.Sample = psi.Encoding(s.Psi).Sample(s.Sample)
	return nil
}
