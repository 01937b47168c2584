// Package treedialect turns the declaration of a tree-shaped dialect into its
// checker, its printer, its readers and its reference page.
package treedialect

import (
	"iter"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Dialect is a declared dialect, with all that it inherits.
type Dialect struct {
	Name, Summary string
	Parent        *Dialect
	// Place is that of its name, in its declaration.
	Place spec.Place
	// AddsForms says that it has a form that its parent lacks.
	AddsForms bool
	// Root is the sort of a whole value.
	Root string
	// Unit is the sort of the subtrees that own their locals, and that passes may handle in parallel.
	Unit string
	// Positions says that dumps keep each form's place in the source.
	Positions bool
	// Interpreter and Invariants name Go functions.
	Interpreter spec.Text
	Invariants  []spec.Text

	Sorts    []*Sort
	Families map[string][]string
	// Operators are those of the pipeline, whether or not the dialect has their forms.
	Operators *operator.Table

	lines []string // sorts whose lists are printed an item to a line
	byOp  []*Form
	forms map[string]*Form
}

// Sort is a class of forms, such as exp.
type Sort struct {
	Name string
	// Forms are its own, and Includes the sorts whose forms count too.
	Forms    []*Form
	Includes []Inclusion

	has []bool // by Op
}

// Inclusion says that one sort's forms belong to another too.
type Inclusion struct{ Sort, Doc string }

// Form is one kind of node.
type Form struct {
	Op     ir.Op
	Name   string
	Fields []Field
	Doc    string
	Sort   string
	// Family is the name under which it was declared with others, if it was.
	Family string
	// Dialect is the one that declared it, and Place says where.
	Dialect string
	Place   spec.Place
}

// Field is one part of a form.
type Field struct {
	Name string
	Type Type
}

// Type is what may stand in a field: a kind of atom or a sort, or a list of either.
type Type struct {
	Name string
	List bool
	// isSort marks a dialect's own sort named float, which hides the kind of atom. Version 1 allowed that name.
	isSort bool
}

var atoms = map[string]ir.Op{"int": ir.OpInt, "text": ir.OpText, "name": ir.OpName, "local": ir.OpLocal, "float": ir.OpFloat}

// Atom gives the kind of atom that t is, if it is one.
func (t Type) Atom() (ir.Op, bool) {
	op, ok := atoms[t.Name]
	return op, ok && !t.List && !t.isSort
}

// Item is the type of a list's items.
func (t Type) Item() Type { return Type{Name: t.Name, isSort: t.isSort} }

func (t Type) String() string {
	if t.List {
		return "[" + t.Name + "]"
	}
	return t.Name
}

// Of gives the declaration of a dialect, or nil if it is not tree-shaped.
func Of(d *pass.Dialect) *Dialect {
	s, _ := d.Forms().(*Dialect)
	return s
}

// Extends implements pass.Forms.
func (s *Dialect) Extends(ancestor string, strictly bool) bool {
	if s.Parent == nil || strictly && s.AddsForms {
		return false
	}
	return s.Parent.Name == ancestor || s.Parent.Extends(ancestor, strictly)
}

// Form gives the form with an Op, or nil.
func (s *Dialect) Form(op ir.Op) *Form {
	if int(op) < len(s.byOp) {
		return s.byOp[op]
	}
	return nil
}

// FormNamed gives the form with a name, or nil.
func (s *Dialect) FormNamed(name string) *Form { return s.forms[name] }

// Forms lists the forms in the order of their declaration.
func (s *Dialect) Forms() iter.Seq[*Form] {
	return func(yield func(*Form) bool) {
		for _, sort := range s.Sorts {
			for _, form := range sort.Forms {
				if !yield(form) {
					return
				}
			}
		}
	}
}

// FormNames lists the names of the forms.
func (s *Dialect) FormNames() iter.Seq[string] {
	return func(yield func(string) bool) {
		for form := range s.Forms() {
			if !yield(form.Name) {
				return
			}
		}
	}
}

// Sort gives the sort with a name, or nil.
func (s *Dialect) Sort(name string) *Sort {
	for _, sort := range s.Sorts {
		if sort.Name == name {
			return sort
		}
	}
	return nil
}

// Has tells whether a form belongs to the sort, which may be nil.
func (s *Sort) Has(op ir.Op) bool { return s != nil && int(op) < len(s.has) && s.has[op] }

// String gives the form as it is declared.
func (f *Form) String() string { return f.withHead(f.Name) }

func (f *Form) withHead(head string) string {
	for _, field := range f.Fields {
		head += " " + field.Name + ":" + field.Type.String()
	}
	return "(" + head + ")"
}
