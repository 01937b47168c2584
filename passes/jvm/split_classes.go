package jvm

import (
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/dialects/jvm"
	"github.com/nano/nano/internal/pass"
)

// split-classes, from jvm-code to jvm-code, keeps each constant pool within its 65,534 entries.
// Static members can live in any class, so those that do not fit move to new ones.
//
//	invokestatic Main/f$9000(I)I
//	invokestatic Main$$1/f$9000(I)I
func splitClasses(_ *pass.Context, program *jvm.Program) (*jvm.Program, error) {
	split := &jvm.Program{}
	moved := map[jvm.Member]string{}
	for _, class := range program.Classes {
		split.Classes = append(split.Classes, splitClass(class, moved)...)
	}
	if len(moved) == 0 {
		return program, nil
	}
	return split.MapMethods(func(_ *jvm.Class, m *jvm.Method) error {
		m.Code = slices.Clone(m.Code)
		for i, in := range m.Code {
			if in.IsMember() && moved[in.Member()] != "" {
				m.Code[i].Operands[0] = moved[in.Member()] + strings.TrimPrefix(in.Operands[0], in.Member().Class)
			}
		}
		return nil
	})
}

// A pool with fullPool entries takes no more members. That leaves room for the last, since split-functions has kept it small.
const fullPool = jvm.MaxPoolEntries * 3 / 4

// splitClass notes the new class of each member that it moves.
func splitClass(old *jvm.Class, moved map[jvm.Member]string) []*jvm.Class {
	current, pool := &jvm.Class{Flags: old.Flags, Name: old.Name, Super: old.Super, Source: old.Source}, &jvm.Pool{}
	classes := []*jvm.Class{current}
	// home gives the class for the next static member.
	home := func(name, descriptor string) *jvm.Class {
		if pool.Entries >= fullPool {
			current, pool = &jvm.Class{Name: old.Name + "$$" + strconv.Itoa(len(classes)), Super: objectClass, Source: old.Source}, &jvm.Pool{}
			classes = append(classes, current)
		}
		if current != classes[0] {
			moved[jvm.Member{Class: old.Name, Name: name, Descriptor: descriptor}] = current.Name
		}
		return current
	}
	for _, f := range old.Fields {
		class := classes[0]
		if f.IsStatic() {
			class = home(f.Name, f.Descriptor)
		}
		class.Fields = append(class.Fields, f)
		pool.AddField(f)
	}
	for _, m := range old.Methods {
		class := classes[0]
		name, descriptor, _ := strings.Cut(m.Signature, "(")
		if !isEntry(m) {
			class = home(name, "("+descriptor)
		}
		class.Methods = append(class.Methods, m)
		pool.AddMethod(m)
	}
	return classes
}

// isEntry is true of a method that may run though no instruction names it.
func isEntry(m *jvm.Method) bool {
	return !m.IsStatic() || strings.HasPrefix(m.Signature, "main(") || strings.HasPrefix(m.Signature, "<")
}
