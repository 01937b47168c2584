package jvm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dialects/jvm"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// How select-stack-code puts a program's classes together. Main has the globals, the functions and the library.
// Each record type has a class, and so has each function type, with a subclass for each of its values.

// The keys under the target's classes.
const recordClass, functionTypeClass, functionValueClass = "record", "function-type", "function-value"

func (s *selector) program() *jvm.Program {
	library := s.target.library
	main := &jvm.Class{Flags: library.Flags, Name: library.Name, Super: library.Super}
	for _, global := range s.globals {
		v := typed.AsVariable(global)
		f := jvm.Field{Flags: []string{"static"}, Name: javaName(v.Name()), Descriptor: s.descriptor(v.Type())}
		if v.Type().Op == core.OpStringType {
			f.Initial = jvm.Quote("")
		}
		main.Fields = append(main.Fields, f)
	}
	for _, function := range slices.Insert(s.functions, 0, s.mainFunction()) {
		main.Methods = append(main.Methods, s.method(function))
	}
	s.link(main)
	program := &jvm.Program{Classes: []*jvm.Class{main}}
	for _, definition := range s.types {
		if core.AsType(definition).Meaning().Op != core.OpArrayType {
			program.Classes = append(program.Classes, s.recordClass(core.AsType(definition)))
		}
	}
	for _, function := range s.values {
		program.Classes = append(program.Classes, s.functionValueClass(function))
	}
	for i := 0; i < len(s.functionTypes); i++ { // the signature of one may name another
		of := s.functionTypes[i]
		program.Classes = append(program.Classes, s.classFrom(functionTypeClass, "{class}", s.functionTypeClass(of), "{signature}", s.signature(of)))
	}
	for _, class := range program.Classes {
		class.Source = sourceFile(s.context.Source.Name)
	}
	return program
}

// classFrom fills the holes in one of the target's classes.
func (s *selector) classFrom(key string, holesAndTexts ...string) *jvm.Class {
	written, _ := s.target.Classes.Get(key)
	text := strings.NewReplacer(holesAndTexts...).Replace(written.Value)
	program, err := jvm.Parse(text, func(start, end int, format string, args ...any) *diag.Error {
		return written.Errorf("this gives the line %.80s, but %s", text[start:end], fmt.Sprintf(format, args...))
	})
	if err == nil && len(program.Classes) != 1 {
		err = written.Errorf("this must be one class")
	}
	if err != nil {
		s.fail(pass.Failed(err))
		return &jvm.Class{}
	}
	return program.Classes[0]
}

func (s *selector) recordClass(definition core.Type) *jvm.Class {
	parent := objectClass
	if definition.Meaning().Op == typed.OpExtendedType {
		parent = javaName(typed.AsExtendedType(definition.Meaning()).Parent())
	}
	class := s.classFrom(recordClass, "{class}", javaName(definition.Name()), "{parent}", parent)
	for _, f := range s.fieldsOf(definition.Name()).all {
		if f.owner == definition.Name() {
			class.Fields = append(class.Fields, jvm.Field{Name: fieldName(f), Descriptor: s.descriptor(f.Type())})
		}
	}
	return class
}

func (s *selector) functionValueClass(function ir.Name) *jvm.Class {
	of := s.typeOfName(function)
	var loads strings.Builder
	slot := 1 // after the receiver
	for _, param := range typed.AsFunctionType(of).Params() {
		fmt.Fprintf(&loads, "%sload %d\n", prefixOf(param), slot)
		slot += jvm.Width(s.descriptor(param))
	}
	return s.classFrom(functionValueClass,
		"{class}", javaName(function), "{parent}", s.functionTypeClass(of), "{signature}", s.signature(of),
		"{arguments}", loads.String(), "{prefix}", prefixOf(typed.AsFunctionType(of).Result()))
}

// link adds the library's fields and methods that the class reaches.
func (s *selector) link(main *jvm.Class) {
	library := s.target.library
	isNamed := map[string]bool{}
	var reach func(m *jvm.Method)
	reach = func(m *jvm.Method) {
		for _, in := range m.Code {
			if !in.IsMember() || isNamed[in.Operands[0]] {
				continue
			}
			isNamed[in.Operands[0]] = true
			i := slices.IndexFunc(library.Methods, func(m *jvm.Method) bool { return main.Name+"/"+m.Signature == in.Operands[0] })
			if i >= 0 {
				reach(library.Methods[i])
			}
		}
	}
	for _, m := range main.Methods {
		reach(m)
	}
	for _, m := range library.Methods {
		if isEntry(m) {
			reach(m)
		}
	}
	for _, f := range library.Fields {
		if isNamed[main.Name+"/"+f.Name] {
			main.Fields = append(main.Fields, f)
		}
	}
	for _, m := range library.Methods {
		if isEntry(m) || isNamed[main.Name+"/"+m.Signature] {
			main.Methods = append(main.Methods, s.withSourceName(m))
		}
	}
}

func (s *selector) withSourceName(old *jvm.Method) *jvm.Method {
	m := *old
	m.Code = slices.Clone(old.Code)
	for i, in := range m.Code {
		if in.Operands[0] == `"{source}"` {
			m.Code[i].Operands[0] = jvm.Quote(s.context.Source.Name)
		}
	}
	return &m
}
