package ir

import "sync"

// Op says what a node is: a kind of atom, a list, or the form of that name.
// Dialects that share a form's name share its Op, whatever fields each gives it.
// The numbers are not stable from one release to the next.
type Op uint16

// The nodes that are not forms.
const (
	OpInt   Op = iota // -12
	OpText            // "bytes"
	OpName            // a name that means the same in the whole program
	OpLocal           // a name that belongs to one function
	OpFloat           // -1.5
	OpList            // [a b]
)

// IsAtom tells whether nodes of this kind have no kids.
func (op Op) IsAtom() bool { return op < OpList }

// declared holds the forms that the built-in dialects lack.
var declared struct {
	sync.RWMutex
	names []string
	ops   map[string]Op
}

// OpNamed gives the Op of a form, and makes one up for a new name.
func OpNamed(name string) Op {
	declared.Lock()
	defer declared.Unlock()
	if declared.ops == nil {
		declared.ops = make(map[string]Op, 2*len(builtinOps))
		for op := OpList + 1; int(op) < len(builtinOps); op++ {
			declared.ops[builtinOps[op]] = op
		}
	}
	op, ok := declared.ops[name]
	if !ok {
		op = Op(len(builtinOps) + len(declared.names))
		declared.names, declared.ops[name] = append(declared.names, name), op
	}
	return op
}

func (op Op) String() string {
	if int(op) < len(builtinOps) {
		return builtinOps[op]
	}
	declared.RLock()
	defer declared.RUnlock()
	if int(op) >= len(builtinOps)+len(declared.names) {
		return "?" // a value that typing rules keep to themselves, such as a scope
	}
	return declared.names[int(op)-len(builtinOps)]
}
