package diag

import (
	"slices"
	"unicode/utf16"
	"unicode/utf8"
)

// UTF16 turns offsets in bytes into offsets in units of UTF-16, which is how editors and JavaScript count.
// It lists only the characters on which the two differ.
type UTF16 struct {
	// ends has the offset after each character of several bytes, and surplus how many more bytes than units there are up to there.
	ends, surplus []int
}

// UTF16Of measures a text.
func UTF16Of(text string) UTF16 {
	var u UTF16
	surplus := 0
	for at, character := range text {
		if character < utf8.RuneSelf {
			continue
		}
		_, size := utf8.DecodeRuneInString(text[at:]) // not RuneLen: an invalid byte reads as a character of three
		surplus += size - utf16.RuneLen(character)
		u.ends = append(u.ends, at+size)
		u.surplus = append(u.surplus, surplus)
	}
	return u
}

// Before counts the units before an offset in bytes.
func (u UTF16) Before(offset int) int {
	wide, _ := slices.BinarySearch(u.ends, offset+1)
	if wide == 0 {
		return offset
	}
	return offset - u.surplus[wide-1]
}
