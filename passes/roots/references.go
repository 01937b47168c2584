package roots

import (
	"github.com/nano/nano/internal/model/library"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// references says what may hold an address in the heap. The types are gone by now, and the optimiser has made
// addresses of its own, so it follows values through the whole program, in a graph whose edges say "is copied to".
//
//   - Whatever the allocator's results reach is a reference.
//   - A frame or a datum holds references if its address reaches the place where one is stored.
//
// A region is one node, so each field of each type is. An error on the safe side only keeps an object for longer.
type references struct {
	functions     map[ir.Name]functionNodes
	regions, data map[ir.Name]node
	count         node
	edges         []edge
	// stores has an edge from what each store writes to its address.
	stores []edge

	// calls has an edge from each callee's result to its caller's, and from the allocator to the collector's routines.
	calls []edge
	// freePointers are the temporaries that say where the next object goes.
	freePointers map[node]bool

	isReference, leadsToReference, collects []bool
}

type node int32

type edge struct{ from, to node }

// allocator is the node from which all references come.
const allocator node = 0

// functionNodes are a function's own. That of an argument is args plus its position, and that of a temporary temps plus its number.
type functionNodes struct {
	result, frame, args, temps node
	arity                      int
	// locals is a number above that of every temporary and label.
	locals int32
}

func (f functionNodes) temp(name ir.Name) node { return f.temps + node(name.ID) }

func findReferences(functions []*ir.Node) *references {
	r := &references{
		functions: map[ir.Name]functionNodes{}, regions: map[ir.Name]node{freeRegion: allocator}, data: map[ir.Name]node{},
		count: allocator + 1, freePointers: map[node]bool{},
	}
	for _, n := range functions {
		f := cfg.AsFunction(n)
		arity := len(f.Params())
		r.functions[f.Name()] = functionNodes{result: r.add(1), frame: r.add(1), args: r.add(int32(arity)), arity: arity}
	}
	for _, n := range functions {
		r.addFunction(n)
	}
	r.solve()
	return r
}

func (r *references) addFunction(n *ir.Node) {
	name := cfg.AsFunction(n).Name()
	f := r.functions[name]
	f.locals = n.MaxID(ir.OpLocal) + 1
	f.temps = r.add(f.locals)
	r.functions[name] = f
	for i, param := range cfg.AsFunction(n).Params() {
		r.edges = append(r.edges, edge{f.args + node(i), f.temp(param.Name())})
	}
	if library.IsCollector(name) {
		r.edges = append(r.edges, edge{allocator, f.result})
		r.calls = append(r.calls, edge{allocator, f.result})
		return
	}
	for step := range stepsOf(n) {
		r.addStep(f, step)
	}
}

// add makes some nodes, and gives the first.
func (r *references) add(count int32) node {
	r.count += node(count)
	return r.count - node(count)
}

// named gives the node of a region or a datum, which is made at its first mention.
func (r *references) named(nodes map[ir.Name]node, name ir.Name) node {
	n, ok := nodes[name]
	if !ok {
		n = r.add(1)
		nodes[name] = n
	}
	return n
}

func (r *references) addStep(f functionNodes, step *ir.Node) {
	if callee, args, ok := asCall(step); ok {
		r.addCall(f, step, callee, args)
		return
	}
	switch step.Op {
	case tree.OpMove:
		r.flow(f, tree.AsMove(step).Value(), f.temp(tree.AsMove(step).Target()))
	case tree.OpReturn:
		r.flow(f, tree.AsReturn(step).Value(), f.result)
	case tree.OpStore:
		s := tree.AsStoring(step)
		if s.Region() == freeRegion {
			if s.Value().Op == tree.OpTemp {
				r.freePointers[f.temp(tree.AsTemp(s.Value()).Name())] = true
			}
			return // what is not yet allocated is no root
		}
		region, address := r.named(r.regions, s.Region()), r.add(1)
		r.flow(f, s.Value(), region)
		r.flow(f, s.Address(), address)
		r.stores = append(r.stores, edge{region, address})
	}
}

func (r *references) addCall(f functionNodes, call *ir.Node, name ir.Name, args []*ir.Node) {
	callee, ok := r.functions[name]
	if !ok {
		return // a system call keeps nothing
	}
	r.calls = append(r.calls, edge{callee.result, f.result})
	for i := range min(len(args), callee.arity) {
		r.flow(f, args[i], callee.args+node(i))
	}
	if temp, ok := targetOf(call); ok {
		r.edges = append(r.edges, edge{callee.result, f.temp(temp)})
	} else if call.Op == cfg.OpTailCall {
		r.edges = append(r.edges, edge{callee.result, f.result})
	}
}

// flow adds an edge from each place that an expression may take an address from.
func (r *references) flow(f functionNodes, n *ir.Node, to node) {
	switch n.Op {
	case tree.OpTemp:
		r.edges = append(r.edges, edge{f.temp(tree.AsTemp(n).Name()), to})
	case tree.OpLoad:
		r.edges = append(r.edges, edge{r.named(r.regions, tree.AsLoading(n).Region()), to})
	case tree.OpFrame:
		r.edges = append(r.edges, edge{f.frame, to})
	case tree.OpAddress:
		r.edges = append(r.edges, edge{r.named(r.data, tree.AsAddress(n).Label()), to})
	}
	for _, operand := range addressOperands(n) {
		r.flow(f, operand, to)
	}
}

func (r *references) solve() {
	r.collects = reach(r.count, r.calls, []node{allocator})
	r.isReference = reach(r.count, r.edges, []node{allocator})
	var addresses []node
	for _, s := range r.stores {
		if r.isReference[s.from] {
			addresses = append(addresses, s.to)
		}
	}
	for i, e := range r.edges {
		r.edges[i] = edge{e.to, e.from}
	}
	r.leadsToReference = reach(r.count, r.edges, addresses)
}

// reach marks the nodes to which the edges lead from the pending ones.
func reach(count node, edges []edge, pending []node) []bool {
	// The edges from one node are a linked list of positions, counted from 1.
	first, next := make([]int32, count), make([]int32, len(edges)+1)
	for i, e := range edges {
		next[i+1] = first[e.from]
		first[e.from] = int32(i + 1)
	}
	reached := make([]bool, count)
	for i := 0; i < len(pending); i++ {
		from := pending[i]
		if reached[from] {
			continue
		}
		reached[from] = true
		for e := first[from]; e != 0; e = next[e] {
			pending = append(pending, edges[e-1].to)
		}
	}
	return reached
}

// mayCollect is true of the collector's routines, and of the functions that lead to them.
func (r *references) mayCollect(function ir.Name) bool {
	f, ok := r.functions[function]
	return ok && r.collects[f.result]
}

func (r *references) areInDatum(label ir.Name) bool {
	n, ok := r.data[label]
	return ok && r.leadsToReference[n]
}

// localReferences is what the analysis found out about one function.
type localReferences struct {
	program *references
	nodes   functionNodes
	// inTemp is by the temporary's number.
	inTemp  []bool
	inFrame bool
}

func (r *references) in(function ir.Name) localReferences {
	f := r.functions[function]
	return localReferences{r, f, r.isReference[f.temps:][:f.locals], r.leadsToReference[f.frame]}
}

// isFreePointer is true of a temporary that says where the next object goes. The optimiser may keep that in
// a register through a loop. It is then computed from the last object's address, but is not derived from that object.
func (l localReferences) isFreePointer(temp ir.Name) bool {
	return l.program.freePointers[l.nodes.temp(temp)]
}

// source gives the temporary or the load from which an expression takes an address in the heap, or nil if it is no such address.
func (l localReferences) source(n *ir.Node) *ir.Node {
	switch n.Op {
	case tree.OpTemp:
		if l.inTemp[tree.AsTemp(n).Name().ID] {
			return n
		}
	case tree.OpLoad:
		region, ok := l.program.regions[tree.AsLoading(n).Region()]
		if ok && l.program.isReference[region] {
			return n
		}
	}
	for _, operand := range addressOperands(n) {
		found := l.source(operand)
		if found != nil {
			return found
		}
	}
	return nil
}
