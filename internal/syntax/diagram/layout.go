package diagram

// A cell is a state's place on a grid.
type cell struct{ column, row int }

// layout puts each state in the column of its distance from a start state, so that most edges lead
// to the right. It serves the formats that need positions, without Graphviz.
func (d Diagram) layout() []cell {
	index := d.indexes()
	cells := make([]cell, len(d))
	placed := make([]bool, len(d))
	heights := make([]int, len(d)+1) // of each column
	var queue []int
	place := func(s, column int) {
		if !placed[s] {
			placed[s] = true
			cells[s] = cell{column, heights[column]}
			heights[column]++
			queue = append(queue, s)
		}
	}
	spread := func() {
		for ; len(queue) > 0; queue = queue[1:] {
			for _, e := range d[queue[0]].Edges {
				place(index[e.To], cells[queue[0]].column+1)
			}
		}
	}
	for s := range d {
		if d[s].Start {
			place(s, 0)
		}
	}
	spread()
	for s := range d { // those that cannot be reached
		place(s, 0)
		spread()
	}
	return cells
}

// indexes gives the index of each state by its name.
func (d Diagram) indexes() map[string]int {
	index := make(map[string]int, len(d))
	for s, state := range d {
		index[state.Name] = s
	}
	return index
}
