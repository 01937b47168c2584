package pass

import "github.com/nano/nano/ir"

// Index is what one pass of typing rules has learnt of a program's names and types, for an editor to show.
// It is there even if the program has errors. Its trees may hold values that belong to no dialect.
type Index struct {
	// Parents has the parent of each scope, or Nowhere.
	Parents []int32
	// Declarations are in the order in which they were made.
	Declarations []Declaration
	// Duplicates are those that were refused, as their scope had the name already. No search finds them.
	Duplicates []Declaration
	Lookups    []Lookup
	// Matches are the pairs of names that the rules compared and found equal, as when they search a list of fields.
	Matches [][2]*ir.Node
	// Typings are in the order in which they were proved, so a form comes after its parts.
	Typings []Typing
	// Kinds has the kind of name, such as "parameter", that the rules state for a name space, a form or a field.
	Kinds map[string]string
	Wording
}

// Nowhere stands in place of the number of a scope or a declaration.
const Nowhere = -1

// Declaration is one entry of a scope. Its Name is nil if it has none.
type Declaration struct {
	Space         string
	Name, Meaning *ir.Node
	Scope         int32
	// Kind is empty unless the rules state it.
	Kind string
}

// Lookup is one search for a name.
type Lookup struct {
	Space string
	Name  *ir.Node
	Scope int32
	// Declared counts the declarations that had been made by then, and Found is one of them, or Nowhere.
	Declared, Found int32
	// OuterToo says that it went on to the scopes around.
	OuterToo bool
}

// Typing is the type that a judgment gave to the form at a place.
type Typing struct {
	At   ir.Span
	Type *ir.Node
}

// Wording reads the values of an Index. Only one goroutine at a time may use it.
type Wording interface {
	// Resolve gives what a hole has come to stand for. Anything else stands for itself.
	Resolve(value *ir.Node) *ir.Node
	// Show words a value as a message would. It gives "" for an error or a scope.
	Show(value *ir.Node) string
	// IsForm is false of an atom, a list, a hole, a scope and an error.
	IsForm(value *ir.Node) bool
	// HasWords tells whether the rules have words of their own for a form, as they have for a type.
	HasWords(value *ir.Node) bool
}
