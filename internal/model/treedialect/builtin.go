package treedialect

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/operator"
)

// Go reads a form's fields by position, through accessors that are generated from the built-in
// declarations. A pipeline may bring its own, so this file compares those with what Go was built for.
// It goes form by form: a copy that was made before the dialect gained some forms is as good as ever.

var builtins sync.Map // name → func() *Dialect

// HasBuiltin tells whether specs/dialects declares a dialect of some name.
func HasBuiltin(name string) bool {
	_, err := spec.Open(builtinPath(name))
	return err == nil
}

func builtinPath(name string) string { return spec.BuiltinPrefix + "dialects/" + name + ".yaml" }

// Builtin gives a dialect as specs/dialects declares it, or nil if it has none of that name.
func Builtin(name string) *Dialect {
	if !HasBuiltin(name) {
		return nil
	}
	once, _ := builtins.LoadOrStore(name, sync.OnceValue(func() *Dialect {
		d := builtinDeclaration(name)
		s, err := Declare(d, Builtin(d.Parent.Value))
		if err != nil {
			panic(err) // every test declares the built-in dialects
		}
		return s
	}))
	return once.(func() *Dialect)()
}

func builtinDeclaration(name string) *Declaration {
	d, err := spec.Load[Declaration](spec.Text{Value: builtinPath(name)})
	if err != nil {
		panic(err)
	}
	return d
}

// CheckOperators refuses a pipeline's own operator that has the name of a built-in form, for which Go would take it.
func CheckOperators(operators *operator.Table) error {
	for _, own := range operators.All[len(operator.Builtin().All):] {
		for _, name := range []string{"core", "typed", "tree", "canon", "cfg", "ssa"} {
			if Builtin(name).FormNamed(own.Name) != nil {
				return own.Place.Errorf("dialect %s has a form %s already, so an operator needs another name", name, own.Name)
			}
		}
	}
	return nil
}

// CheckCopy refuses those edits to a copy of a built-in dialect that Go could not follow.
// The copy may add and drop forms, and rename fields.
func (s *Dialect) CheckCopy() error {
	original := Builtin(s.Name)
	if original == nil {
		return nil
	}
	if s.Root != original.Root || s.Unit != original.Unit {
		return s.Place.Errorf("a copy of the built-in dialect %s must keep its root and its unit", s.Name)
	}
	runs := s.Interpreter.Value
	if runs != "" && runs != "none" && runs != original.Interpreter.Value {
		return s.Interpreter.Errorf("the interpreter %s cannot run dialect %s", runs, s.Name)
	}
	for _, invariant := range s.Invariants {
		if !slices.ContainsFunc(original.Invariants, func(own spec.Text) bool { return own.Value == invariant.Value }) {
			return invariant.Errorf("the invariant %s is not about dialect %s", invariant.Value, s.Name)
		}
	}
	for form := range s.Forms() {
		builtin := original.FormNamed(form.Name)
		if builtin != nil && (form.Sort != builtin.Sort || !sameTypes(form, builtin) || movesField(form, builtin)) {
			return s.placeOf(form).Errorf("nano's Go code reads the form %s of dialect %s as %s, of sort %s, so a copy cannot change that",
				form.Name, s.Name, builtin, builtin.Sort).Hint(ownDialectHint)
		}
	}
	return nil
}

const ownDialectHint = "keep a form of your own to a dialect of your own, and have a rewrite pass remove it before any pass written in Go"

// placeOf gives where a form is declared, unless that is in a built-in file, which no one can edit.
func (s *Dialect) placeOf(form *Form) spec.Place {
	for d := s; d != nil && form.Place.File.Builtin(); d = d.Parent {
		if !d.Place.File.Builtin() {
			return d.Place
		}
	}
	return form.Place
}

func sameTypes(a, b *Form) bool {
	return slices.EqualFunc(a.Fields, b.Fields, func(x, y Field) bool { return x.Type == y.Type })
}

// movesField tells whether a field has the name that the original gives to another.
func movesField(form, original *Form) bool {
	for i, field := range form.Fields {
		was := slices.IndexFunc(original.Fields, func(f Field) bool { return f.Name == field.Name })
		if was >= 0 && was != i {
			return true
		}
	}
	return false
}

// CheckKnown refuses a dialect that allows some tree which another, the one that a pass was written for, does not.
// It follows the two from their roots, so forms that no tree can hold do not count, and nor do the names of sorts.
func (s *Dialect) CheckKnown(known *Dialect, passName string) error {
	type pair struct{ have, want string }
	pairs := []pair{{s.Root, known.Root}}
	for i := 0; i < len(pairs); i++ {
		have, want := s.Sort(pairs[i].have), known.Sort(pairs[i].want)
		for form := range s.Forms() {
			if !have.Has(form.Op) || s.isOwnOperator(form, known) {
				continue
			}
			if err := s.checkForm(form, known, want, passName); err != nil {
				return err
			}
			for f, field := range form.Fields {
				next := pair{field.Type.Name, known.Form(form.Op).Fields[f].Type.Name}
				if s.Sort(next.have) != nil && !slices.Contains(pairs, next) {
					pairs = append(pairs, next)
				}
			}
		}
	}
	return nil
}

// isOwnOperator is true of an operator that the pipeline adds. Passes know it by its declaration.
func (s *Dialect) isOwnOperator(form *Form, known *Dialect) bool {
	o := s.Operators.Get(form.Op)
	return o != nil && known.Form(form.Op) == nil && form.Family == o.Family() && known.Families[form.Family] != nil
}

func (s *Dialect) checkForm(form *Form, known *Dialect, want *Sort, passName string) error {
	var err *diag.Error
	at, original := s.placeOf(form), known.Form(form.Op)
	switch {
	case original == nil:
		err = at.Errorf("pass %s does not know the form %s, which it would be given in dialect %s", passName, form.Name, s.Name)
	case !want.Has(form.Op):
		err = at.Errorf("pass %s does not know the form %s as one of sort %s, which dialect %s allows", passName, form.Name, want.Name, s.Name)
	case !form.LaidOutLike(original) || movesField(form, original):
		err = at.Errorf("pass %s knows the form %s only as %s, but dialect %s has %s", passName, form.Name, original, s.Name, form)
	default:
		return nil
	}
	return err.Hint(ownDialectHint)
}

// LaidOutLike tells whether two forms have their lists, their subtrees and each kind of atom in the same places.
func (f *Form) LaidOutLike(other *Form) bool {
	return slices.EqualFunc(f.Fields, other.Fields, func(a, b Field) bool {
		_, aHasAtoms := a.Type.Item().Atom()
		_, bHasAtoms := b.Type.Item().Atom()
		if aHasAtoms || bHasAtoms {
			return a.Type == b.Type
		}
		return a.Type.List == b.Type.List
	})
}

// CheckUnchanged refuses any edit, but to its prose, in the declaration of a dialect that Go defines.
// Such a file only describes the dialect's dumps, so an edit could have no effect.
func (d *Declaration) CheckUnchanged() error {
	name := d.Dialect.Value
	edited, original := d.meaning(), builtinDeclaration(name).meaning()
	for i := range max(len(edited), len(original)) {
		if i < len(edited) && i < len(original) && edited[i].Value == original[i].Value {
			continue
		}
		at := d.Dialect.Place
		if i < len(edited) {
			at = cmp.Or(edited[i].Place, at)
		}
		return at.Errorf("dialect %s is defined in Go, and this file only describes its dumps, so it cannot differ from %s",
			name, builtinPath(name))
	}
	return nil
}

// meaning lists all that a declaration says, but for its prose.
func (d *Declaration) meaning() []spec.Text {
	said := slices.Concat([]spec.Text{d.Parent, d.Root, d.Unit, d.Interpreter}, d.Invariants, d.Operators, d.Minus)
	for _, sort := range d.Plus {
		said = append(said, sort.Key)
		for _, form := range sort.Value {
			spaced := strings.Join(strings.Fields(form.Key.Value), " ")
			said = append(said, spec.Text{Place: form.Key.Place, Value: spaced})
		}
	}
	for _, family := range d.Families {
		said = append(said, family.Key)
	}
	for _, sort := range d.Lines {
		said = append(said, spec.Text{Value: sort})
	}
	if d.Positions != nil {
		said = append(said, spec.Text{Value: "positions"})
	}
	return said
}
