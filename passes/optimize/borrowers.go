package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
)

// Escape analysis across functions. A function only borrows an object if it reads it, writes it, compares it,
// and passes it to others that only borrow it. Once such a call has returned, nothing that it did can lead to the object.

// maxBorrowers is through how many parameters one object is followed.
const maxBorrowers = 64

// borrower is a parameter of a function, which is given by its position in the program.
type borrower struct {
	function int
	value    ssa.ID
}

// usage is what one function does with an address.
type usage struct {
	escapes  bool
	fields   []objectField
	calls    []ssa.ID   // that are given it
	passedTo []borrower // likewise
	isMerged bool       // by a phi
}

// borrowing finds usages as they are asked for, and keeps them.
type borrowing struct {
	*callGraph
	users        map[*ssa.Func]*users
	ofParameters map[borrower]*usage
}

func newBorrowing(g *callGraph) *borrowing {
	return &borrowing{callGraph: g, users: map[*ssa.Func]*users{}, ofParameters: map[borrower]*usage{}}
}

// fieldsWhileLent gives the fields that a usage accesses, with all the calls that it leads to. It is false if any lets the object escape.
func (b *borrowing) fieldsWhileLent(first *usage) (fields []objectField, ok bool) {
	reached := []*usage{first}
	for i := 0; i < len(reached); i++ {
		if reached[i].escapes || len(reached) > maxBorrowers {
			return nil, false
		}
		for _, field := range reached[i].fields {
			fields = appendIfAbsent(fields, field)
		}
		for _, param := range reached[i].passedTo {
			if b.ofParameters[param] == nil {
				b.ofParameters[param] = b.usageOf(b.Funcs[param.function], param.value)
			}
			reached = appendIfAbsent(reached, b.ofParameters[param])
		}
	}
	return fields, true
}

// usageOf follows an address through its function, and through the phis that it reaches there.
func (b *borrowing) usageOf(f *ssa.Func, object ssa.ID) *usage {
	if b.users[f] == nil {
		b.users[f] = new(users)
		b.users[f].find(f)
	}
	users := b.users[f]
	u := new(usage)
	aliases := []ssa.ID{object}
	for next := 0; next < len(aliases) && !u.escapes; next++ {
		alias := aliases[next]
		for i, user := range users.of(alias) {
			value, position := &f.Values[user], users.positionsOf(alias)[i]
			base, _ := f.Offset(user)
			switch {
			case value.Op == ssa.Jump:
				u.isMerged = true
				aliases = appendIfAbsent(aliases, f.Phis(f.Blocks[value.Block].Succs[0])[position])
			case value.Op.IsCall() && b.index[value.Aux] >= 0:
				u.calls = append(u.calls, user)
				u.passedTo = appendIfAbsent(u.passedTo, borrower{b.index[value.Aux], ssa.ID(position + 1)})
			case base == alias:
				for j, access := range users.of(user) {
					u.access(f, access, users.positionsOf(user)[j])
				}
			case !testsEquality(value):
				u.access(f, user, position)
			}
		}
	}
	return u
}

// access notes a use of an address in the object. It must be as the address of a whole field.
func (u *usage) access(f *ssa.Func, v ssa.ID, position int32) {
	if position != 0 || !isWholeAccess(&f.Values[v]) || len(u.fields) == maxFields {
		u.escapes = true
		return
	}
	u.fields = appendIfAbsent(u.fields, fieldOf(f, v))
}

func appendIfAbsent[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}
