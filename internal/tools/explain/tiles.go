package explain

import (
	"slices"

	"github.com/nano/nano/internal/dialects/drawing"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// maxTiles bounds the tiles that are drawn for one function.
const maxTiles = 1500

// tilesView is nil unless the step is one of instruction selection.
func (r *run) tilesView(s *step, p *machine.Program) *view {
	if s.input == nil || !slices.ContainsFunc(p.Functions, func(f *machine.Function) bool { return f.Cover != nil }) || !isCFG(shapeOf(s.input.Dialect())) {
		return nil
	}
	return r.perFunction(s, "tiles", "Tiles", func(section *section, f *figure) {
		c, _ := codeOf(p, section.name)
		source := s.input.listing.section(section.function)
		if source == nil || !r.fits(f, len(c.function.Cover), maxTiles, "tiles") {
			return
		}
		f.Caption = "The cheapest cover of each statement. Temporaries, moves and calls need no tile."
		t := tiler{run: r, code: c, cover: c.function.Cover, laid: map[emitter][]*tile{}}
		for _, block := range cfg.AsFunction(source.node()).Blocks() {
			for _, statement := range drawing.Statements(cfg.AsBlock(block)) {
				tiled := t.statement(statement)
				if len(tiled.Tiles) > 0 {
					f.Tilings = append(f.Tilings, tiled)
				}
			}
		}
		t.shareOutCode()
	})
}

// tiler lays a function's cover, which is one list for all its statements, back over their trees.
type tiler struct {
	*run
	code  code
	cover []machine.Tile // what is still to be laid
	laid  map[emitter][]*tile

	// The statement in hand. A tree may share subtrees, so forms are told apart by their indexes.
	tiling
	forms []*ir.Node
}

// emitter is all that an instruction knows of the tile that made it.
type emitter struct {
	rule ir.RuleID
	span ir.Span
}

func (t *tiler) statement(n *ir.Node) tiling {
	t.tiling, t.forms = tiling{}, nil
	t.flatten(n, none)
	var placed []machine.Tile
	for len(t.cover) > 0 && t.lay(t.cover[0], len(placed)) {
		placed, t.cover = append(placed, t.cover[0]), t.cover[1:]
	}
	// Tiles are numbered as their code comes: each after those below it.
	numbers := make([]int, len(placed))
	for _, i := range t.postorder() {
		k := t.Nodes[i].Tile
		if k != none && (i == 0 || t.Nodes[t.Nodes[i].Parent].Tile != k) {
			from := emitter{placed[k].Rule, placed[k].Nodes[0].Span}
			drawn := &tile{At: t.origins.of(from.span, from.rule), Cost: placed[k].Cost}
			numbers[k] = len(t.Tiles)
			t.Tiles = append(t.Tiles, drawn)
			if !placed[k].Reused {
				t.laid[from] = append(t.laid[from], drawn)
			}
		}
	}
	for i, node := range t.Nodes {
		if node.Tile != none {
			t.Nodes[i].Tile = numbers[node.Tile]
		}
	}
	return t.tiling
}

func (t *tiler) flatten(n *ir.Node, parent int) {
	if n.Op != ir.OpList {
		t.Nodes, t.forms = append(t.Nodes, tiledNode{tileLabel(n), parent, none}), append(t.forms, n)
		parent = len(t.Nodes) - 1
	}
	for _, kid := range n.Kids {
		if !kid.Op.IsAtom() && kid.Op != tree.OpFault {
			t.flatten(kid, parent)
		}
	}
}

func (t *tiler) postorder() (order []int) {
	var open []int
	for i, node := range t.Nodes {
		for ; len(open) > 0 && open[len(open)-1] != node.Parent; open = open[:len(open)-1] {
			order = append(order, open[len(open)-1])
		}
		open = append(open, i)
	}
	slices.Reverse(open)
	return append(order, open...)
}

// lay puts a tile on the first bare place that it fits, and tells whether the statement has one.
func (t *tiler) lay(placed machine.Tile, number int) bool {
	at := 0
	for k, form := range placed.Nodes {
		for at < len(t.Nodes) && (t.Nodes[at].Tile != none || !standsFor(form, t.forms[at]) || k > 0 && t.Nodes[t.Nodes[at].Parent].Tile != number) {
			at++
		}
		if at == len(t.Nodes) {
			return k > 0
		}
		t.Nodes[at].Tile = number
	}
	return true
}

// standsFor allows for the forms that selection makes up: the opposite of a test, and a branch on it in place of a check.
func standsFor(covered, written *ir.Node) bool {
	switch {
	case covered == written:
		return true
	case covered.Op == tree.OpBranch && written.Op == tree.OpCheck:
		return standsFor(tree.AsBranch(covered).Test(), tree.AsCheck(written).Test())
	}
	return tree.IsTest(covered.Op) && tree.IsTest(written.Op) && covered.Span == written.Span && slices.Equal(covered.Kids, written.Kids)
}

// tileLabel gives a form and its atoms, but not the labels and regions, on which no tile depends.
func tileLabel(n *ir.Node) string {
	label := n.Op.String()
	if n.Op == tree.OpBranch || tree.IsLoading(n.Op) || tree.IsStoring(n.Op) {
		return label
	}
	for _, kid := range n.Kids {
		if kid.Op.IsAtom() {
			label += " " + kid.String()
		}
	}
	return label
}

// shareOutCode gives the tiles their instructions. Tiles of one rule all emit as many, so those that cannot be told apart take equal shares.
func (t *tiler) shareOutCode() {
	emitted := map[emitter][]string{}
	for in := range t.code.instructions {
		from := emitter{in.Rule, in.Span}
		emitted[from] = append(emitted[from], t.code.Listing(t.code.function, in))
	}
	for from, tiles := range t.laid {
		share := len(emitted[from]) / len(tiles)
		for i, tile := range tiles {
			tile.Code = emitted[from][i*share : (i+1)*share]
		}
	}
}
