package lex

import "testing"

const numberSpec = `
rules:
  - {match: '\s', skip: true}
  - {token: N, match: '0[0-9]*', value: integer, base: 8, wrap: true}
  - {token: N, match: '-?[1-9][0-9]*|0[xX]\w+', value: integer, wrap: true}
  - {token: N, match: '-?\$\w*', value: integer, base: 16}
  - {token: N, literal: "'", value: character, push: character}
modes:
  character:
    rules:
      - {literal: "'", pop: true}
      - {match: '[^\\\n]', append: match}
      - {literal: '\n', insert: "\n"}
      - {match: '\\x\w\w', append: hex}
      - {match: '\\.', error: 'unknown escape {text}'}
      - {match: '\n', pop: true, error: not closed}
`

func TestBasesAndWrapping(t *testing.T) {
	wantOutcomes(t, numberSpec, [][2]string{
		{"0 017 0x1f 0XA2f $ff $0b1 -$80000000", "N 0, N 15, N 31, N 2607, N 255, N 177, N -2147483648"},
		{"2147483648 0x80000000 020000000000", "N -2147483648, N -2147483648, N -2147483648"},
		{"4294967295 -4294967297 18446744073709551623", "N -1, N -1, N 7"},
		{"09 0xg $", "1:1 '09' is not an integer in base 8\n1:4 '0xg' is not an integer\n1:8 '$' is not an integer in base 16"},
		{"$80000000 $100000001", "1:1 this integer is too large; the largest is 2147483647\n1:11 this integer is too large; the largest is 2147483647"},
	})
}

const floatSpec = `
rules:
  - {match: '\s', skip: true}
  - {token: F, match: '[0-9.][0-9a-fpx._+-]*F', value: f32}
  - {token: F, match: '[0-9.][0-9a-fpx._+-]*', value: f64}
`

func TestFloats(t *testing.T) {
	wantOutcomes(t, floatSpec, [][2]string{
		{"1. .5 03.14 1e9 1_0.5 0x1.8p+1 0x.ap-3 1e-999", "F 1.0, F 0.5, F 3.14, F 1000000000.0, F 10.5, F 3.0, F 0.078125, F 0.0"},
		// By way of a double, the second would be a tie, and go to 1.
		{"0.1F 1.00000005960464477539062500001F", "F 0.10000000149011612, F 1.0000001192092896"},
		{"1e39F 1e309", "1:1 this float is too large; the largest is about 3.4e38\n1:7 this float is too large; the largest is about 1.8e308"},
		{". 1e 0x1.f", "1:1 '.' is not a float\n1:3 '1e' is not a float\n1:6 '0x1.f' is not a float"},
	})
}

func TestCharacterCodes(t *testing.T) {
	wantOutcomes(t, numberSpec, [][2]string{
		{`'c' '\n' ' ' 'λ' '\xff'`, "N 99, N 10, N 32, N 955, N 255"},
		{`'' 'ab'`, "1:1 a character literal holds one character, and this has 0\n1:4 a character literal holds one character, and this has 2"},
		{`'\q'`, `1:2 unknown escape '\q'`},
		{"'abc\n", "1:1 not closed"},
	})
}
