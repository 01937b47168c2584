package judge

import (
	"slices"

	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// This file has the primitive judgments that make scopes, declare names in them and look names up.

func (r *run) newScope(parent *scope) *ir.Node {
	n := r.b.Blank(opScope, 0)
	n.Int = int32(len(r.scopes.all))
	r.scopes.all = append(r.scopes.all, &scope{parent: parent, number: n.Int})
	return n
}

func (r *run) libraryScope() *ir.Node {
	library := r.newScope(nil)
	for _, d := range r.Library {
		space := slices.Index(r.spaces, d.Space)
		if space >= 0 {
			r.scopes.add(r.scopeOf(library), key{d.Name.Symbol, d.Name.ID, int32(space)}, r.nameAt(d.Name, ir.Span{}), d.Meaning)
		}
	}
	return library
}

// scopeOf gives the scope that a value stands for, or nil for an error.
func (r *run) scopeOf(n *ir.Node) *scope {
	switch n.Op {
	case opScope:
		return r.scopes.all[n.Int]
	case opError:
		r.errorsMet++
	default:
		r.misuse("a scope", n)
	}
	return nil
}

// keyOf gives the key for a name in a space, unless it is an error. Any tree can serve as a name, so that a scope can be a table of types.
func (r *run) keyOf(space, name *ir.Node) (key, bool) {
	if name.Op == ir.OpName {
		return key{name.Symbol, name.Int, space.Int}, true
	}
	if r.occurs(errorValue, name) {
		r.errorsMet++
		return key{}, false
	}
	return key{ir.Intern(string(r.appendKey(nil, name))), none, space.Int}, true
}

func (r *run) makeScope(f frame) bool {
	f[0] = r.newScope(nil)
	return true
}

func (r *run) makeInnerScope(f frame) bool {
	f[1] = r.newScope(nil)
	return r.giveParent(r.scopeOf(f[1]), r.scopeOf(f[0]))
}

func (r *run) extend(f frame) bool { return r.giveParent(r.scopeOf(f[0]), r.scopeOf(f[1])) }

func (r *run) giveParent(child, parent *scope) bool {
	switch {
	case child == nil:
		return true
	case child.parent != nil:
		r.faultf(r.advice.premise.written, "this scope has a parent already")
	case parent != nil && r.scopes.link(child, parent):
		return true
	}
	child.hasUnknownParent = r.trials == 0 || parent == nil
	return parent == nil
}

func (r *run) declareName(f frame) bool {
	k, isName := r.keyOf(f[0], f[1])
	in := r.scopeOf(f[3])
	if !isName || in == nil {
		return true
	}
	first := in.own(k)
	if first == nil {
		r.scopes.add(in, k, f[1], f[2])
		return true
	}
	if r.trials == 0 {
		r.advice.first = first
	}
	if r.trials == 0 && r.index != nil {
		r.index.Duplicates = append(r.index.Duplicates, pass.Declaration{Space: r.spaces[k.space], Name: f[1], Meaning: f[2], Scope: in.number})
	}
	return false
}

func (r *run) bindName(f frame) bool {
	k, isName := r.keyOf(f[0], f[1])
	in := r.scopeOf(f[3])
	if isName && in != nil {
		r.scopes.add(in, k, f[1], f[2])
	}
	return true
}

func (r *run) findName(f frame) bool    { return r.lookUp(f, true) }
func (r *run) findOwnName(f frame) bool { return r.lookUp(f, false) }

func (r *run) lookUp(f frame, outerToo bool) bool {
	k, isName := r.keyOf(f[0], f[1])
	in := r.scopeOf(f[2])
	if !isName || in == nil {
		f[3] = errorValue
		return true
	}
	var found *entry
	if outerToo {
		found = r.scopes.find(in, k)
	} else {
		found = in.own(k)
	}
	if r.index != nil {
		r.indexLookup(k.space, f[1], r.scopeOf(f[2]), outerToo, found)
	}
	switch {
	case found != nil:
		f[3] = r.resolve(found.meaning)
	case outerToo && r.scopes.outermost(in).hasUnknownParent:
		r.errorsMet++
		f[3] = errorValue
	default:
		return false
	}
	return true
}

// anonymous is the number in the key of an entry that has no name.
const anonymous = -2

func (r *run) addEntry(f frame) bool {
	in := r.scopeOf(f[2])
	if in != nil {
		r.scopes.add(in, key{id: anonymous, space: f[1].Int}, nil, f[0])
	}
	return true
}

func (r *run) listEntries(f frame) bool {
	in := r.scopeOf(f[1])
	if in == nil {
		f[2] = errorValue
		return true
	}
	r.spend(len(in.entries) / 8)
	f[2] = r.b.List()
	for _, e := range in.entries {
		if e.space == f[0].Int {
			f[2].Kids = append(f[2].Kids, r.embed(e.meaning))
		}
	}
	return true
}
