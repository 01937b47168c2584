package regalloc

import "container/heap"

// candidates is a heap of the significant nodes, with the one that is cheapest to spill on top.
type candidates []candidate

type candidate struct {
	node reg
	// price is the cost for each neighbour that a spill would relieve, when last looked at.
	price float32
}

func priceOf(n *node) float32 { return n.cost / float32(n.degree) }

func (h *candidates) add(r reg, n *node) {
	*h = append(*h, candidate{r, priceOf(n)})
	heap.Fix(h, len(*h)-1)
}

// cheapest takes the top node that is still significant. Degrees change too often to
// keep every price right, so a price is put right when it reaches the top.
func (h *candidates) cheapest(nodes []node) (r reg, ok bool) {
	for len(*h) > 0 {
		top := &(*h)[0]
		r, n := top.node, &nodes[top.node]
		if n.state == significant && priceOf(n) > top.price {
			top.price = priceOf(n)
			heap.Fix(h, 0)
			continue
		}
		heap.Pop(h)
		if n.state == significant {
			return r, true
		}
	}
	return 0, false
}

func (h *candidates) Len() int           { return len(*h) }
func (h *candidates) Less(i, j int) bool { return (*h)[i].price < (*h)[j].price }
func (h *candidates) Swap(i, j int)      { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }
func (h *candidates) Push(c any)         { *h = append(*h, c.(candidate)) }

// Pop drops the last item. It gives nothing, which saves boxing one.
func (h *candidates) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}
