package roots

import (
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// A derived pointer is an address that was computed from a reference, its base (Appel, section 13.7). It may lie outside
// its object, and outlive every other mention of it: for a[i - 1000], the optimiser keeps a + 4 * i and adds the rest at the load.
// So a derived pointer gets a companion, which is set whenever it is, and is the root in its place.
//
//	(move p (add a n))             (move base a) (move p (add a n))
//	(move p (add p (const 4)))     (move p (add p (const 4)))

var baseTemp = ir.Intern("base")

// findDerived notes the temporaries that each reference is set from, and marks those that arithmetic leads to.
func (s *saver) findDerived(function *ir.Node) {
	var copies []edge
	var computed []node
	s.sources = map[int32][]ir.Name{}
	for step := range stepsOf(function) {
		source := s.sourceOfStep(step)
		if source == nil {
			continue
		}
		move := tree.AsMove(step)
		if source != move.Value() {
			computed = append(computed, node(move.Target().ID))
		}
		if source.Op == tree.OpTemp {
			from := tree.AsTemp(source).Name()
			copies = append(copies, edge{node(from.ID), node(move.Target().ID)})
			s.sources[move.Target().ID] = append(s.sources[move.Target().ID], from)
		}
	}
	s.isDerived = reach(node(len(s.references.inTemp)), copies, computed)
}

// sourceOfStep gives the temporary or the load from which a move takes an address, or nil.
func (s *saver) sourceOfStep(step *ir.Node) *ir.Node {
	if step.Op != tree.OpMove {
		return nil
	}
	target := tree.AsMove(step).Target()
	if !s.references.inTemp[target.ID] || s.references.isFreePointer(target) {
		return nil
	}
	return s.references.source(tree.AsMove(step).Value())
}

// rootFor gives the temporary that keeps another's object alive. The first time, that may make companions: for it, and for what it is set from.
func (s *saver) rootFor(temp ir.Name) ir.Name {
	if !s.isDerived[temp.ID] {
		return temp
	}
	if _, ok := s.bases[temp.ID]; !ok {
		s.bases[temp.ID] = s.fresh(baseTemp)
		for _, source := range s.sources[temp.ID] {
			s.rootFor(source)
		}
	}
	return s.bases[temp.ID]
}

// emitWithBase emits a step, and sets the companion of what it sets, if that has one.
func (s *saver) emitWithBase(step *ir.Node) {
	temp, _ := targetOf(step)
	base, hasBase := s.bases[temp.ID]
	if !hasBase {
		s.emit(step)
		return
	}
	source := s.sourceOfStep(step)
	switch {
	case source == nil || source == tree.AsMove(step).Value() && source.Op == tree.OpLoad: // this time it is not derived
		s.emit(step)
		s.emit(tree.NewMove(&s.b, base, tree.NewTemp(&s.b, temp)))
	case source.Op == tree.OpLoad:
		s.emit(tree.NewMove(&s.b, base, source))
		s.emit(step)
	default:
		from := s.rootFor(tree.AsTemp(source).Name())
		if from != base {
			s.emit(tree.NewMove(&s.b, base, tree.NewTemp(&s.b, from)))
		}
		s.emit(step)
	}
}
