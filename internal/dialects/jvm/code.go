// Package jvm is the stack code of the Java virtual machine: its classes and instructions, their text
// in Jasmin's notation, a verifier, an interpreter, and the writers of class files and jars.
package jvm

import (
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/ir"
)

// MainClass has the method main, with which a program starts.
const MainClass = "Main"

const (
	objectClass    = "java/lang/Object"
	constructor    = "<init>"
	mainSignature  = "main([Ljava/lang/String;)V"
	initialization = "<clinit>()V"
)

// Program is some classes.
type Program struct {
	Classes []*Class
}

// Class is a class, with its fields and methods.
type Class struct {
	Flags               []string
	Name, Super, Source string
	Fields              []Field
	Methods             []*Method
}

// Field is a field. Initial, unless it is empty, is the string with which a static one starts, in quotes.
type Field struct {
	Flags                     []string
	Name, Descriptor, Initial string
}

// Method is a method. Its Signature is its name and then its descriptor, as in gcd(II)I.
type Method struct {
	Flags     []string
	Signature string
	// Limits is nil until they have been counted.
	Limits  *Limits
	Catches []Catch
	Code    []Instr
}

// Limits is how many words a method needs.
type Limits struct{ Stack, Locals int }

// Catch sends an exception that is thrown between two labels to a third.
type Catch struct{ Class, From, To, Handler string }

// Instr is an instruction, or a label.
type Instr struct {
	// Op is nil for a label, whose name is the first operand.
	Op *Opcode
	// Operands are as Jasmin spells them.
	Operands [2]string
	// Line is the line of the source, or 0 in the library.
	Line int
	Span ir.Span
	Rule ir.RuleID
}

// Label makes a label.
func Label(name string) Instr { return Instr{Operands: [2]string{name}} }

// Size counts the instructions.
func (p *Program) Size() int {
	size := 0
	for _, class := range p.Classes {
		for _, m := range class.Methods {
			size += len(m.Code)
		}
	}
	return size
}

// MapMethods gives a program in which each method is replaced by what change makes of a copy of it.
// The copy shares its code, so change must put new code in its place and not edit the old.
func (p *Program) MapMethods(change func(*Class, *Method) error) (*Program, error) {
	result := &Program{}
	for _, old := range p.Classes {
		class := *old
		class.Methods = nil
		for _, m := range old.Methods {
			copied := *m
			if err := change(old, &copied); err != nil {
				return nil, err
			}
			class.Methods = append(class.Methods, &copied)
		}
		result.Classes = append(result.Classes, &class)
	}
	return result, nil
}

// IsStatic tells whether the field belongs to the class, and not to each object.
func (f Field) IsStatic() bool { return slices.Contains(f.Flags, "static") }

// IsStatic tells whether the method has no receiver.
func (m *Method) IsStatic() bool { return slices.Contains(m.Flags, "static") }

func (m *Method) isAbstract() bool { return slices.Contains(m.Flags, "abstract") }

// FirstLine gives the method's first line in the source, or 0.
func (m *Method) FirstLine() int {
	for _, in := range m.Code {
		if in.Line > 0 {
			return in.Line
		}
	}
	return 0
}

// labels gives the index of each label in the code.
func (m *Method) labels() map[string]int {
	labels := map[string]int{}
	for i, in := range m.Code {
		if in.IsLabel() {
			labels[in.Operands[0]] = i
		}
	}
	return labels
}

// IsLabel tells a label from an instruction.
func (in Instr) IsLabel() bool { return in.Op == nil }

// IsBranch tells whether the operand is a label to go to.
func (in Instr) IsBranch() bool { return in.Op != nil && in.Op.Operand == LabelOperand }

// IsMember tells whether the instruction names a field or a method.
func (in Instr) IsMember() bool {
	return in.Op != nil && (in.Op.Operand == FieldOperand || in.Op.Operand == MethodOperand)
}

// number gives an operand that is an integer, or the one that is part of the name, as in iload_2.
func (in Instr) number(i int) int {
	if in.Op.Long != "" {
		return in.Op.implied
	}
	n, _ := strconv.Atoi(in.Operands[i])
	return n
}

// Member is a field or a method, as an instruction names it.
type Member struct{ Class, Name, Descriptor string }

// Member takes apart an operand such as Main/gcd(II)I, or the two of Main/count I.
func (in Instr) Member() Member {
	path, descriptor := in.Operands[0], in.Operands[1]
	if in.Op.Operand == MethodOperand {
		path, descriptor = splitSignature(path)
	}
	slash := strings.LastIndexByte(path, '/')
	return Member{path[:max(slash, 0)], path[slash+1:], descriptor}
}

func splitSignature(signature string) (name, descriptor string) {
	open := strings.IndexByte(signature, '(')
	if open < 0 {
		return signature, ""
	}
	return signature[:open], signature[open:]
}

func (in Instr) String() string {
	if in.IsLabel() {
		return in.Operands[0] + ":"
	}
	return strings.TrimRight(in.Op.Name+" "+in.Operands[0]+" "+in.Operands[1], " ")
}
