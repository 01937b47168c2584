package llvm

import (
	"fmt"
	"strings"

	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

const (
	// dataStart leaves a word of zeros at address 0: no datum is nil, and one that the program lacks reads as 0.
	dataStart = target.WordSize
	// maxData is the most that the data may take, in bytes. It is a quarter of the memory.
	maxData = 1 << 29
)

// layout places the data: first the texts, which are copied in at the start, then the spaces.
type layout struct {
	addresses     map[ir.Name]int
	textsEnd, end int
	// types and texts are the members of one LLVM structure, whose padding puts each text where it belongs.
	types, texts []string
}

func layOut(data []*ir.Node) *layout {
	l := &layout{addresses: make(map[ir.Name]int, len(data)), end: dataStart}
	for _, datum := range data {
		if datum.Op == tree.OpText {
			value := tree.AsText(datum).Value().String()
			arrayType, constant := byteArray(value)
			l.types = append(l.types, " i32, "+arrayType)
			l.texts = append(l.texts, fmt.Sprintf("\n  i32 %d, %s", len(value), constant))
			l.place(tree.AsText(datum).Label(), target.WordSize+len(value))
		}
	}
	l.textsEnd = l.end
	for _, datum := range data {
		if datum.Op == tree.OpSpace {
			l.place(tree.AsSpace(datum).Label(), int(tree.AsSpace(datum).Size()))
		}
	}
	return l
}

func (l *layout) place(label ir.Name, size int) {
	l.addresses[label] = l.end
	l.end += target.AlignToWord(size)
}

func structure(members []string) string { return "{" + strings.Join(members, ",") + " }" }
