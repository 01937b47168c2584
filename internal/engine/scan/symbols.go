package scan

import "github.com/nano/nano/ir"

// A symbolTable numbers the distinct names and texts of one program.
type symbolTable struct {
	list    []ir.Symbol
	indexes map[string]int32
	// recent is a direct-mapped cache. It answers for most names at a fraction of
	// the map's cost, which would otherwise be a quarter of all scanning.
	recent [1024]struct {
		text  string
		index int32
	}
}

// index returns the place of text in the list, to which it is added if it is new.
func (t *symbolTable) index(text string) int32 {
	if text == "" {
		return t.lookUp(text)
	}
	last := len(text) - 1
	hash := uint(last) + 7*uint(text[0]) + 61*uint(text[last/2]) + 307*uint(text[last])
	slot := &t.recent[hash%uint(len(t.recent))]
	if slot.text != text {
		slot.text = text
		slot.index = t.lookUp(text)
	}
	return slot.index
}

func (t *symbolTable) lookUp(text string) int32 {
	index, known := t.indexes[text]
	if !known {
		if t.indexes == nil {
			t.indexes = map[string]int32{}
		}
		index = int32(len(t.list))
		t.indexes[text] = index
		t.list = append(t.list, ir.Intern(text))
	}
	return index
}
