package jvm

import (
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/dialects/jvm"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// What the JVM calls a program's types, functions and fields.

const (
	objectClass = "java/lang/Object"
	objectType  = "L" + objectClass + ";"
	// erasedArray stands for an array type that holds itself, or that is nested too deeply for a descriptor.
	erasedArray = "[" + objectType
)

// naming notes the classes that descriptors have named, which the program must then have.
type naming struct {
	functionTypes       []*ir.Node
	functionTypeClasses map[string]string // by the type's text
	values              []ir.Name
	isValue             map[ir.Name]bool
}

func newNaming() naming {
	return naming{functionTypeClasses: map[string]string{}, isValue: map[ir.Name]bool{}}
}

// javaName spells gcd.3 as gcd$3. The number keeps it apart from other names, and from Jasmin's keywords.
func javaName(name ir.Name) string {
	const longest = 60
	spelling := name.Symbol.String()
	spelling = plain(spelling[:min(len(spelling), longest)], "")
	if name.ID == 0 {
		return spelling
	}
	return spelling + "$" + strconv.Itoa(int(name.ID))
}

// plain makes a word that starts with no digit or sign, and has only letters, digits, _ and some other signs.
func plain(text, signs string) string {
	isLetter := func(r rune) bool { return r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r == '_' }
	text = strings.Map(func(r rune) rune {
		if isLetter(r) || r >= '0' && r <= '9' || strings.ContainsRune(signs, r) {
			return r
		}
		return '_'
	}, text)
	if text == "" || !isLetter(rune(text[0])) {
		return "_" + text
	}
	return text
}

func (s *selector) descriptor(of *ir.Node) string {
	dimensions := 0
	for ; s.elementOf(of) != nil; of = s.elementOf(of) {
		dimensions++
		if dimensions > jvm.MaxDimensions {
			return erasedArray
		}
	}
	return strings.Repeat("[", dimensions) + s.plainDescriptor(of)
}

func (s *selector) plainDescriptor(of *ir.Node) string {
	switch of.Op {
	case core.OpIntType:
		return "I"
	case typed.OpF32Type:
		return "F"
	case typed.OpF64Type:
		return "D"
	case core.OpUnitType:
		return "V"
	case core.OpStringType:
		return "Ljava/lang/String;"
	case core.OpNamed:
		return "L" + javaName(core.AsNamed(of).Name()) + ";"
	case typed.OpFunctionType:
		return "L" + s.functionTypeClass(of) + ";"
	}
	return objectType
}

func (s *selector) functionTypeClass(of *ir.Node) string {
	key := of.String()
	if s.functionTypeClasses[key] == "" {
		s.functionTypes = append(s.functionTypes, of)
		s.functionTypeClasses[key] = "Function$$" + strconv.Itoa(len(s.functionTypes))
	}
	return s.functionTypeClasses[key]
}

// signature gives the descriptor of the methods for a function type, such as (II)I.
func (s *selector) signature(of *ir.Node) string {
	var params strings.Builder
	for _, param := range typed.AsFunctionType(of).Params() {
		params.WriteString(s.descriptor(param))
	}
	return "(" + params.String() + ")" + s.descriptor(typed.AsFunctionType(of).Result())
}

// valueClass names the class whose one object is a function as a value.
func (s *selector) valueClass(function ir.Name) string {
	if !s.isValue[function] {
		s.isValue[function] = true
		s.values = append(s.values, function)
	}
	return javaName(function)
}

// fieldName numbers a field by its place, since several may have one name.
func fieldName(f field) string {
	return javaName(ir.Name{Symbol: f.Name().Symbol, ID: int32(f.index + 1)})
}

func (s *selector) fieldReference(f field) string {
	return javaName(f.owner) + "/" + fieldName(f) + " " + s.descriptor(f.Type())
}

// sourceFile is a file's name in a form that Jasmin takes for one word.
func sourceFile(path string) string {
	name := plain(path[strings.LastIndexAny(path, `/\`)+1:], ".-")
	if !slices.Contains([]byte(name), '.') {
		return name + ".txt"
	}
	return name
}
