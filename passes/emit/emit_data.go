package emit

import (
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
)

// How much of a text goes on one line.
const (
	charactersPerLine = 72
	bytesPerLine      = 16
)

// nearBytes is as much data as an offset of 16 bits can reach. Zeros beyond it may go where they take no room in a file.
const nearBytes = 64 << 10

func (e *emitter) writeData() {
	if len(e.Data) == 0 && !e.needsDataEnd {
		return
	}
	size := 0
	for _, d := range e.Data {
		size += 2*bytesPerInstruction + len(d.Text)*5/4
	}
	e.out = append(slices.Grow(e.out, size), '\n')
	e.part(target.DataPart)
	ends := e.DataEnds()
	_, hasFarSpace := e.Target.File.Assembly.Get("far-space")
	for i, d := range e.Data {
		symbol := len(e.Functions) + i
		label := e.labels[symbol]
		switch {
		case d.IsText:
			e.part(target.TextPart, label, strconv.Itoa(len(d.Text)))
			e.writeBytes(d.Text)
		case hasFarSpace && ends[symbol] > nearBytes:
			e.part(target.FarSpacePart, label, strconv.Itoa(int(d.Size)))
		default:
			e.part(target.SpacePart, label, strconv.Itoa(int(d.Size)))
		}
	}
	if e.needsDataEnd {
		e.part(target.SpacePart, dataEndLabel, "0")
	}
}

// dataSize is how many bytes the data take.
func dataSize(p *machine.Program) int {
	if len(p.Data) == 0 {
		return 0
	}
	last := len(p.Functions) + len(p.Data) - 1
	return p.DataEnds()[last]
}

// writeBytes puts plain characters in quotes and all others in numbers, since no escape means the same to every assembler.
func (e *emitter) writeBytes(text string) {
	for len(text) > 0 {
		length := runLength(text, true, charactersPerLine)
		if length > 0 {
			e.part(target.ASCIIPart, text[:length])
		} else {
			length = runLength(text, false, bytesPerLine)
			values := make([]string, length)
			for i := range values {
				values[i] = strconv.Itoa(int(int8(text[i])))
			}
			e.part(target.BytesPart, strings.Join(values, ", "))
		}
		text = text[length:]
	}
}

// runLength counts the bytes at the start of a text that are all plain, or all not, up to a limit.
func runLength(text string, plain bool, limit int) (length int) {
	for length < min(len(text), limit) && isPlain(text[length]) == plain {
		length++
	}
	return length
}

func isPlain(c byte) bool { return ' ' <= c && c <= '~' && c != '"' && c != '\\' }
