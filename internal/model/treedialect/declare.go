package treedialect

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/ir"
)

// Declaration is the format of a dialect's YAML file.
type Declaration struct {
	Dialect     spec.Text                     `spec:"dialect,required" doc:"The name that pipelines use."`
	Summary     string                        `spec:"summary" doc:"What the dialect is for."`
	Parent      spec.Text                     `spec:"parent" doc:"The dialect whose forms and settings this one starts from."`
	Root        spec.Text                     `spec:"root" doc:"The sort of a whole value."`
	Unit        spec.Text                     `spec:"unit" doc:"The sort of the subtrees that own their locals."`
	Positions   *bool                         `spec:"positions" doc:"Whether dumps keep each form's place in the source."`
	Lines       []string                      `spec:"lines" doc:"Sorts whose lists are printed an item to a line."`
	Interpreter spec.Text                     `spec:"interpreter" doc:"core, typed, tree or none."`
	Invariants  []spec.Text                   `spec:"invariants" doc:"Checks to make beyond the shape."`
	Families    spec.Map[[]string]            `spec:"families" doc:"Names for sets of forms with the same fields."`
	Operators   []spec.Text                   `spec:"operators" doc:"Families whose members are declared as operators."`
	Minus       []spec.Text                   `spec:"minus" doc:"Forms or invariants of the parent to drop, or sorts to take out of other sorts."`
	Plus        spec.Map[spec.Map[spec.Text]] `spec:"plus" doc:"By sort, new or changed forms and what each means."`
}

// Declare builds a dialect from its declaration and its parent, which may be nil.
func Declare(d *Declaration, parent *Dialect) (*Dialect, error) {
	return DeclareWith(d, parent, operator.Builtin())
}

// DeclareWith is Declare for a pipeline that may have operators of its own.
func DeclareWith(d *Declaration, parent *Dialect, operators *operator.Table) (*Dialect, error) {
	s := inherit(parent)
	s.applySettings(d)
	s.Operators = operators
	for _, family := range d.Operators {
		s.Families[family.Value] = operators.Family(family.Value)
		if s.Families[family.Value] == nil {
			return nil, family.Errorf("the families of operators are %s, %s, %s and %s",
				operator.Arithmetic, operator.Comparison, operator.FloatBinary, operator.Unary)
		}
	}
	for _, name := range d.Minus {
		if s.dropInvariant(name.Value) {
			if !s.AddsForms { // it would be accepted where its parent is
				return nil, name.Errorf("only a dialect that adds forms may drop an invariant")
			}
		} else if !s.remove(name.Value) {
			return nil, name.Errorf("the parent has no form %s%s", name.Value, diag.DidYouMean(name.Value, s.FormNames()))
		}
	}
	// The sorts come first, since a form may mention one that is declared after it.
	for _, sort := range d.Plus {
		if _, ok := atoms[sort.Key.Value]; ok && sort.Key.Value != "float" {
			return nil, sort.Key.Errorf("%s is a kind of atom, so it cannot be a sort", sort.Key.Value)
		}
		if s.Sort(sort.Key.Value) == nil {
			s.Sorts = append(s.Sorts, &Sort{Name: sort.Key.Value})
		}
	}
	for _, sort := range d.Plus {
		for _, entry := range sort.Value {
			if err := s.add(s.Sort(sort.Key.Value), entry.Key, entry.Value.Value); err != nil {
				return nil, err
			}
		}
	}
	if s.Sort(s.Root) == nil {
		return nil, cmp.Or(d.Root, d.Dialect).Errorf("the key root must name one of the dialect's sorts")
	}
	if s.Unit != "" && s.Sort(s.Unit) == nil {
		return nil, d.Unit.Errorf("the key unit must name one of the dialect's sorts")
	}
	s.index()
	return s, nil
}

// applySettings overrides what was inherited with all that the declaration says, but for its forms.
func (s *Dialect) applySettings(d *Declaration) {
	s.Name = d.Dialect.Value
	s.Place = d.Dialect.Place
	s.Summary = d.Summary
	s.AddsForms = len(d.Plus) > 0
	s.Root = cmp.Or(d.Root.Value, s.Root)
	s.Unit = cmp.Or(d.Unit.Value, s.Unit)
	s.Interpreter = cmp.Or(d.Interpreter, s.Interpreter)
	s.Invariants = slices.Concat(s.Invariants, d.Invariants)
	s.lines = slices.Concat(s.lines, d.Lines)
	if d.Positions != nil {
		s.Positions = *d.Positions
	}
	for _, family := range d.Families {
		s.Families[family.Key.Value] = family.Value
	}
}

func inherit(parent *Dialect) *Dialect {
	if parent == nil {
		return &Dialect{Families: map[string][]string{}, forms: map[string]*Form{}}
	}
	s := *parent
	s.Parent = parent
	s.Families = maps.Clone(parent.Families)
	s.forms = maps.Clone(parent.forms)
	s.Sorts = nil
	for _, sort := range parent.Sorts {
		s.Sorts = append(s.Sorts, &Sort{Name: sort.Name, Forms: slices.Clone(sort.Forms), Includes: slices.Clone(sort.Includes)})
	}
	return &s
}

// dropInvariant tells whether there was one of that name.
func (s *Dialect) dropInvariant(name string) bool {
	before := len(s.Invariants)
	s.Invariants = slices.DeleteFunc(s.Invariants, func(invariant spec.Text) bool { return invariant.Value == name })
	return len(s.Invariants) < before
}

// remove drops a form, or else takes a sort out of those that include it.
func (s *Dialect) remove(name string) bool {
	if form, ok := s.forms[name]; ok {
		sort := s.Sort(form.Sort)
		sort.Forms = slices.DeleteFunc(sort.Forms, func(f *Form) bool { return f == form })
		delete(s.forms, name)
		return true
	}
	for _, sort := range s.Sorts {
		sort.Includes = slices.DeleteFunc(sort.Includes, func(i Inclusion) bool { return i.Sort == name })
	}
	return s.Sort(name) != nil
}

// add reads one key under a sort: another sort's name, or (head field:type ...).
func (s *Dialect) add(sort *Sort, key spec.Text, doc string) error {
	if s.Sort(key.Value) != nil {
		sort.Includes = append(sort.Includes, Inclusion{key.Value, doc})
		return nil
	}
	words := strings.Fields(strings.TrimSuffix(strings.TrimPrefix(key.Value, "("), ")"))
	parenthesised := strings.HasPrefix(key.Value, "(") && strings.HasSuffix(key.Value, ")")
	hasName := len(words) > 0 && !strings.ContainsAny(words[0], `()[]{}";@:.`)
	if !parenthesised || !hasName {
		return key.Errorf("expected a form such as '(add left:exp right:exp)', or the name of a sort")
	}
	fields, err := s.fields(key, words[1:])
	if err != nil {
		return err
	}
	names, family := s.Families[words[0]], words[0]
	if names == nil {
		names, family = words[:1], ""
	}
	for _, name := range names {
		if old, ok := s.forms[name]; ok {
			if old.Dialect == s.Name {
				return key.Errorf("the form %s is declared twice", name)
			}
			s.remove(name)
		}
		form := &Form{
			Op: ir.OpNamed(name), Name: name, Fields: fields, Doc: doc,
			Sort: sort.Name, Family: family, Dialect: s.Name, Place: key.Place,
		}
		sort.Forms = append(sort.Forms, form)
		s.forms[name] = form
	}
	return nil
}

func (s *Dialect) fields(key spec.Text, words []string) ([]Field, error) {
	fields := make([]Field, len(words))
	for i, word := range words {
		fail := func(format string, args ...any) error {
			start := strings.Index(key.Value, word)
			return key.ErrorAt(start, start+len(word), format, args...)
		}
		name, typeName, _ := strings.Cut(word, ":")
		t := Type{Name: strings.Trim(typeName, "[]"), List: strings.HasPrefix(typeName, "[")}
		if name == "" || t.Name == "" || t.String() != typeName {
			return nil, fail("a field is written name:type or name:[type]")
		}
		_, isAtom := atoms[t.Name]
		if !isAtom && s.Sort(t.Name) == nil {
			return nil, fail("%s is neither a sort nor int, float, text, name or local", t.Name)
		}
		t.isSort = isAtom && s.Sort(t.Name) != nil
		reserved := name == formKey || name == positionKey
		repeated := slices.ContainsFunc(fields, func(f Field) bool { return f.Name == name })
		if reserved {
			return nil, fail("no field may be called %s, since JSON dumps give every form the keys %s and %s", name, formKey, positionKey)
		}
		if repeated {
			return nil, fail("this form has two fields called %s", name)
		}
		fields[i] = Field{name, t}
	}
	return fields, nil
}

// index builds the tables that find a form, and a sort's members, by Op.
func (s *Dialect) index() {
	size := 0
	for form := range s.Forms() {
		size = max(size, int(form.Op)+1)
	}
	s.byOp = make([]*Form, size)
	for form := range s.Forms() {
		s.byOp[form.Op] = form
	}
	for _, sort := range s.Sorts {
		sort.has = make([]bool, size)
		members := []*Sort{sort}
		for i := 0; i < len(members); i++ {
			for _, form := range members[i].Forms {
				sort.has[form.Op] = true
			}
			for _, included := range members[i].Includes {
				other := s.Sort(included.Sort)
				if !slices.Contains(members, other) {
					members = append(members, other)
				}
			}
		}
	}
}
