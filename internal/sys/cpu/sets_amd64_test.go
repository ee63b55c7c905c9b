//go:build !purego

package cpu

import (
	"io/fs"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const baseline, unknown = "amd64", "unknown"

// instructionSets has a pattern for the mnemonics of each set. AVX2 includes AVX.
var instructionSets = map[string]string{
	baseline: `(ADC|ADD|AND|BS[FR]|BSWAP|BT[CRS]?|CMP|DEC|I?DIV|I?MUL3?|INC|LEA|MOV|NEG|NOT|OR|RO[LR]|SAR|SBB|SH[LR]|SUB|TEST|XCHG|XOR)[BWLQ]|` +
		`MOV[BWL][WLQ][SZ]X|(J|SET|CMOV[WLQ])(N?Z|[AB]E?|EQ?|NE|[GL][ET]?|HI|LS|C[CS]|MI|PL)|JMP|RET|CPUID|PREFETCH(T[012]|NTA)|PCALIGN`,
	"POPCNT": `POPCNT[WLQ]`,
	"LZCNT":  `LZCNT[WLQ]`,
	"BMI1":   `(ANDN|BEXTR|BLSI|BLSMSK|BLSR|TZCNT)[LQ]`,
	"BMI2":   `(BZHI|MULX|PDEP|PEXT|RORX|SARX|SH[LR]X)[LQ]`,
	"AVX2": `VZEROUPPER|VMOV(D|Q|DQ[AU]|MSKP[SD])|V(EXTRACT|INSERT|BROADCAST|PERM2)I128|VPERM[DQ]|VPGATHER[DQ][DQ]|` +
		`VP(ADD|SUB|BROADCAST|CMPEQ|CMPGT|EXTR|INSR)[BWDQ]|VP(MIN|MAX)[SU][BWD]|VP(ANDN?|OR|XOR|TEST|ALIGNR|MOVMSKB|SADBW|MULL[WD]|MULU?DQ)|` +
		`VPMOV[SZ]X(B[WDQ]|W[DQ]|DQ)|VPSHUF[BD]|VPS[LR]L(W|V?[DQ]|DQ)|VPSRA(W|V?D)|VPBLEND(D|W|VB)|VPUNPCK[LH](BW|WD|DQ|QDQ)|VPMADD(UBSW|WD)|VPACK[SU]S(WB|DW)`,
}

// wideSets are the same for statements with an operand of AVX-512.
var wideSets = map[string]string{
	"AVX512F":         `KXNORW|VALIGND|VMOVDQ[AU]32|VPERM(I2)?D|VP(ADD|SUB|ANDN?|XOR|MINU|BROADCAST|GATHERD|TESTN?M|S[LR]LV?)D`,
	"AVX512BW":        `KMOVQ|VPMULLW`,
	"AVX512CD":        `VPLZCNTD`,
	"AVX512VBMI":      `VPERMT2B`,
	"AVX512VBMI2":     `VPEXPANDB\.Z|VPSHRDVD`,
	"AVX512VPOPCNTDQ": `VPOPCNTD`,
}

var (
	comment   = regexp.MustCompile(`//.*`)
	macro     = regexp.MustCompile(`(?m)^#define\s+(\w+)(\(.*?\))?`)
	statement = regexp.MustCompile(`(?m)(?:^|[;:])[ \t]*([A-Z][\w.]*)([^;\n]*)`)
	// These operands make an AVX2 mnemonic into an AVX-512 instruction.
	wideOperand     = regexp.MustCompile(`\b(Z\d+|K[0-7]|[XY](1[6-9]|[23]\d))\b`)
	broadcastScalar = regexp.MustCompile(`^VPBROADCAST.\s+([A-D]X|[SD]I|BP|R\d+),`)
	// With one of these, an AVX-512 instruction needs AVX512VL too.
	narrowOperand = regexp.MustCompile(`\b[XY]\d+\b`)
)

type patterns map[string]*regexp.Regexp

func compiled(sets map[string]string) patterns {
	p := patterns{}
	for set, pattern := range sets {
		p[set] = regexp.MustCompile("^(" + pattern + ")$")
	}
	return p
}

func (p patterns) find(mnemonic string) (set string) {
	for set, pattern := range p {
		if pattern.MatchString(mnemonic) {
			return set
		}
	}
	return unknown
}

// setsOf maps each instruction set that some assembly uses to one of its statements.
func setsOf(source string) map[string]string {
	source = comment.ReplaceAllString(source, "")
	skipped := []string{"TEXT", "DATA", "GLOBL"}
	for _, definition := range macro.FindAllStringSubmatch(source, -1) {
		skipped = append(skipped, definition[1])
	}
	used := map[string]string{}
	narrow, wide := compiled(instructionSets), compiled(wideSets)
	for _, parts := range statement.FindAllStringSubmatch(macro.ReplaceAllString(source, ""), -1) {
		mnemonic, whole := parts[1], parts[1]+parts[2]
		if slices.Contains(skipped, mnemonic) {
			continue
		}
		set := narrow.find(mnemonic)
		if set == unknown || wideOperand.MatchString(whole) || broadcastScalar.MatchString(whole) {
			set = wide.find(mnemonic)
			if set != unknown && narrowOperand.MatchString(whole) {
				used["AVX512VL"] = whole
			}
		}
		used[set] = whole
	}
	delete(used, baseline)
	return used
}

func TestInstructionsAreRecognised(t *testing.T) {
	for source, want := range map[string][]string{
		"\tMOVL AX, BX // LZCNTL\nloop:\n\tJNZ loop":            nil,
		"#define A(x) \\\n\tMOVL x, AX; LZCNTL AX, AX\n\tA(BX)": {"LZCNT"},
		"#define B POPCNTL AX, AX\ndone: SHLXL AX, BX, BX":      {"BMI2", "POPCNT"},
		"\tVPADDD Z1, Z2, Z3":                                   {"AVX512F"},
		"\tVPBROADCASTD AX, Y1":                                 {"AVX512F", "AVX512VL"},
		"\tMOVBEL (SI), AX":                                     {unknown},
	} {
		require.Equal(t, want, slices.Sorted(maps.Keys(setsOf(source))), source)
	}
}

func TestAssemblyUsesOnlyWhatIsChecked(t *testing.T) {
	root, sources, wide := os.DirFS("../../.."), map[string]string{}, map[string]string{}
	require.NoError(t, fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && (entry.Name() == "node_modules" || name != "." && entry.IsDir() && entry.Name()[0] == '.') {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(name, "_amd64.s") && !strings.HasSuffix(name, "_amd64.h") {
			return err
		}
		text, err := fs.ReadFile(root, name)
		if entry.Name() == "wide_amd64.s" {
			wide[path.Dir(name)] = string(text)
		} else {
			sources[path.Dir(name)] += string(text)
		}
		return err
	}))
	require.Contains(t, sources, "psi")
	require.Contains(t, wide, "psi")
	checked := needed()
	for folder, source := range sources {
		for set, example := range setsOf(source) {
			require.Contains(t, checked, set, "%s has %q: check for its set in needed, and list it in instructionSets", folder, example)
		}
	}
	maps.Copy(checked, neededWide())
	for folder, source := range wide {
		for set, example := range setsOf(sources[folder] + source) {
			require.Contains(t, checked, set, "%s has %q: check for its set in neededWide, and list it in wideSets", folder, example)
		}
	}
}

func TestOneMissingSetRulesOutTheKernels(t *testing.T) {
	require.True(t, hasAll(map[string]bool{"AVX2": true, "LZCNT": true}))
	require.False(t, hasAll(map[string]bool{"AVX2": true, "LZCNT": false}))
	require.False(t, hasAll(nil))
}
