// Package digits reads up to eight decimal digits at once, as the bytes of a word.
package digits

// Zeros is eight times the character 0. XOR with it turns digits into their values.
const Zeros = 0x3030303030303030

// AboveNine has a bit for each byte of word that is more than 9.
func AboveNine(word uint64) uint64 { return (word + 0x7676767676767676 | word) & 0x8080808080808080 }

// Eight returns the number whose digits are the bytes of word, the lowest first.
func Eight(word uint64) uint64 {
	word = (word * (10<<8 + 1)) >> 8 & 0x00FF00FF00FF00FF
	word = (word * (100<<16 + 1)) >> 16 & 0x0000FFFF0000FFFF
	return (word * (10000<<32 + 1)) >> 32
}
