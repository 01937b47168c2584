package jvm

import (
	"slices"
	"strings"
)

// hierarchy knows the program's classes and their members by name.
type hierarchy struct {
	classes map[string]*Class
	fields  map[Member]Field
	methods map[Member]*Method
}

func newHierarchy(p *Program) *hierarchy {
	h := &hierarchy{map[string]*Class{}, map[Member]Field{}, map[Member]*Method{}}
	for _, class := range p.Classes {
		h.classes[class.Name] = class
		for _, f := range class.Fields {
			h.fields[Member{class.Name, f.Name, f.Descriptor}] = f
		}
		for _, m := range class.Methods {
			name, descriptor := splitSignature(m.Signature)
			h.methods[Member{class.Name, name, descriptor}] = m
		}
	}
	return h
}

// isPlatform is true of a class that Java supplies.
func isPlatform(class string) bool { return strings.HasPrefix(class, "java/") }

// parent gives a class's superclass, or "". Of Java's own classes it knows only that exceptions are Throwable.
func (h *hierarchy) parent(class string) string {
	switch {
	case h.classes[class] != nil:
		return h.classes[class].Super
	case class == objectClass:
		return ""
	case strings.HasSuffix(class, "Exception") || strings.HasSuffix(class, "Error"):
		return "java/lang/Throwable"
	}
	return objectClass
}

// lineage lists a class, its parent, and so on. In a cycle it stops once it has been all round.
func (h *hierarchy) lineage(class string) (classes []string) {
	for ; class != "" && len(classes) < len(h.classes)+3; class = h.parent(class) {
		classes = append(classes, class)
	}
	return classes
}

// resolve finds the class that declares a member, which may be an ancestor of the one that is named.
// If none of the program's does, it is the nearest of Java's.
func (h *hierarchy) resolve(member Member) (found Member, isOwn bool) {
	for h.classes[member.Class] != nil {
		_, isField := h.fields[member]
		if isField || h.methods[member] != nil {
			return member, true
		}
		member.Class = h.parent(member.Class)
	}
	return member, false
}

func isReference(t string) bool {
	return t == null || strings.HasPrefix(t, "L") || strings.HasPrefix(t, "[")
}

// isSubtype tells whether a reference of one type may stand for one of another.
func (h *hierarchy) isSubtype(t, of string) bool {
	switch {
	case t == of:
		return true
	case !isReference(t) || !isReference(of) || of == null:
		return false
	case t == null || of == typeOfClass(objectClass):
		return true
	case t[0] == '[' || of[0] == '[':
		return t[0] == of[0] && h.isSubtype(t[1:], of[1:])
	}
	return slices.Contains(h.lineage(ClassOfType(t)), ClassOfType(of))
}

// join gives the least type that holds the values of two.
func (h *hierarchy) join(a, b string) string {
	switch {
	case h.isSubtype(a, b):
		return b
	case h.isSubtype(b, a):
		return a
	case !isReference(a) || !isReference(b):
		return top
	case a[0] == '[' && b[0] == '[' && isReference(a[1:]) && isReference(b[1:]):
		return "[" + h.join(a[1:], b[1:])
	case a[0] == 'L' && b[0] == 'L':
		return h.join(typeOfClass(h.parent(ClassOfType(a))), b)
	}
	return typeOfClass(objectClass)
}
