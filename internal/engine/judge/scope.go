package judge

import (
	"iter"
	"slices"

	"github.com/nano/nano/ir"
)

// key is a name in a name space.
type key struct {
	symbol    ir.Symbol
	id, space int32
}

// entry is one declaration.
type entry struct {
	key
	name, meaning *ir.Node
	in            *scope
	number        int32 // among all the entries of the run
	// hides is the entry that this one hides, while its scope is on the path.
	hides *entry
}

// scope is a table of declarations, inside which others may lie.
type scope struct {
	parent *scope
	number int32 // its index in scopes.all
	// hasUnknownParent says that an error stands in place of the parent, so that any name might be declared there.
	hasUnknownParent bool
	hasChild         bool
	entries          []*entry
	byKey            map[key]*entry // once there are too many to search
	// onPath is its index in the path, plus one, or 0.
	onPath int
}

// short is how many entries, or scopes, are quicker to go through than to index.
const short = 8

// scopes holds all the scopes of a run.
//
// Walking up the parents would take quadratic time on deeply nested scopes. So after a few steps
// a lookup turns to one table of all that is visible from the end of one path of scopes, and moves
// that path as it needs to. This is Baker's rerooting, and costs little since scopes are visited in order.
type scopes struct {
	all      []*scope
	path     []*scope
	visible  map[key]*entry
	spare    []entry
	declared int32 // how many entries there are
	// recent holds the last lookup that succeeded for each hash, since a program uses the same few names again and again.
	recent [256]lookup
}

// lookup is an entry, and a scope from which it was found.
type lookup struct {
	from  *scope
	found *entry
}

// hash is quick and weak. Keys that share one only take turns in the cache.
func (k key) hash() uint8 {
	hash := int(k.id + 37*k.space)
	spelling := k.symbol.String()
	if k.id == 0 && spelling != "" {
		hash += 11*int(spelling[0]) + 5*int(spelling[len(spelling)-1]) + len(spelling)
	}
	return uint8(hash)
}

func (s *scopes) add(in *scope, k key, name, meaning *ir.Node) {
	if len(s.spare) == 0 {
		s.spare = make([]entry, 64)
	}
	e := &s.spare[0]
	s.spare = s.spare[1:]
	e.key, e.name, e.meaning, e.in = k, name, meaning, in
	e.number = s.declared
	s.declared++
	in.entries = append(in.entries, e)
	s.recent[k.hash()] = lookup{in, e} // it may hide what was found before
	if in.byKey != nil {
		in.byKey[k] = e
	} else if len(in.entries) > short {
		in.byKey = make(map[key]*entry, 4*short)
		for _, e := range in.entries {
			in.byKey[e.key] = e
		}
	}
	if in.onPath > 0 {
		s.show(e)
	}
}

// own finds the latest entry of a key in one scope.
func (in *scope) own(k key) *entry {
	if in.byKey != nil {
		return in.byKey[k]
	}
	for _, e := range slices.Backward(in.entries) {
		if e.key == k {
			return e
		}
	}
	return nil
}

// find looks in a scope and then in those around it.
func (s *scopes) find(in *scope, k key) *entry {
	last := &s.recent[k.hash()]
	if last.from == in && last.found.key == k {
		return last.found
	}
	found := s.search(in, k)
	if found != nil {
		*last = lookup{in, found}
	}
	return found
}

func (s *scopes) search(in *scope, k key) *entry {
	for range short {
		e := in.own(k)
		if e != nil || in.parent == nil {
			return e
		}
		in = in.parent
	}
	s.moveTo(in)
	return s.visible[k]
}

// outermost gives the scope at which a search from another ends.
func (s *scopes) outermost(in *scope) *scope {
	for range short {
		if in.parent == nil {
			return in
		}
		in = in.parent
	}
	s.moveTo(in)
	return s.path[0]
}

// moveTo makes the path end at a scope.
func (s *scopes) moveTo(end *scope) {
	if s.visible == nil {
		s.visible = map[key]*entry{}
	}
	var missing []*scope
	for ; end != nil && end.onPath == 0; end = end.parent {
		missing = append(missing, end)
	}
	if end == nil {
		s.shorten(0)
	} else {
		s.shorten(end.onPath)
	}
	for _, in := range slices.Backward(missing) {
		s.path = append(s.path, in)
		in.onPath = len(s.path)
		for _, e := range in.entries {
			s.show(e)
		}
	}
}

// show puts an entry of a scope on the path in its key's chain, behind those of the scopes further in.
func (s *scopes) show(e *entry) {
	if e.id == anonymous {
		return
	}
	var inner *entry
	e.hides = s.visible[e.key]
	for e.hides != nil && e.hides.in.onPath > e.in.onPath {
		inner, e.hides = e.hides, e.hides.hides
	}
	if inner != nil {
		inner.hides = e
	} else {
		s.visible[e.key] = e
	}
}

func (s *scopes) shorten(length int) {
	for _, in := range slices.Backward(s.path[length:]) {
		in.onPath = 0
		for _, e := range slices.Backward(in.entries) {
			s.visible[e.key] = e.hides
		}
	}
	s.path = s.path[:length]
}

// link gives a scope its parent, unless that would make a cycle.
func (s *scopes) link(child, parent *scope) bool {
	if child == parent {
		return false
	}
	for above := parent; child.hasChild && above != nil; above = above.parent {
		if above == child {
			return false
		}
	}
	if child.onPath > 0 {
		s.shorten(0)
	}
	child.parent, parent.hasChild = parent, true
	return true
}

// spellings lists the names of a space that a program could write in a scope, which are those without a number.
func (in *scope) spellings(space int32, outerToo bool) iter.Seq[string] {
	return func(yield func(string) bool) {
		for at := in; at != nil; at = at.parent {
			for _, e := range at.entries {
				isWritten := e.space == space && e.name != nil && e.name.Op == ir.OpName && e.id == 0
				if isWritten && !yield(e.symbol.String()) {
					return
				}
			}
			if !outerToo {
				return
			}
		}
	}
}
