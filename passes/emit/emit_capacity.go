package emit

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
)

// programSize is how much memory a program takes, in bytes.
type programSize struct{ code, data int }

// warnIfTooLarge names each simulator whose default segments do not hold the program, since they fail obscurely.
func warnIfTooLarge(c *pass.Context, t *target.Target, size programSize) {
	for _, entry := range t.File.Capacity {
		simulator, capacity := entry.Key.Value, entry.Value
		var excesses, flags []string
		check := func(what string, need int, segment target.SegmentSpec) {
			if segment.Bytes == 0 || need <= segment.Bytes {
				return
			}
			excesses = append(excesses, fmt.Sprintf("%d bytes of %s where %d fit", need, what, segment.Bytes))
			if segment.Flags != "" {
				enough := 2 << bits.Len(uint(need))
				flags = append(flags, strings.ReplaceAll(segment.Flags, "{bytes}", strconv.Itoa(enough)))
			}
		}
		check("code", size.code, capacity.Code)
		check("data", size.data, capacity.Data)
		if len(excesses) == 0 {
			continue
		}
		message := fmt.Sprintf("the program is too large for %s's default memory: it has %s", simulator, strings.Join(excesses, ", and "))
		warning := &diag.Error{File: c.Source, Class: diag.Size, Message: message}
		if len(flags) == len(excesses) {
			command := cmp.Or(capacity.Command, "{flags}")
			warning = warning.Hint("run it with: " + strings.ReplaceAll(command, "{flags}", strings.Join(flags, " ")))
		} else {
			warning = warning.Hint(simulator + " has no flag for more")
		}
		c.Warn(warning)
	}
}

// assembledSize is how many machine instructions the assembler makes of an instruction.
func assembledSize(desc *target.Instruction, in *machine.Instr) int {
	if desc.Short == nil {
		return desc.Size
	}
	for i, operand := range desc.Operands {
		if operand.Kind == target.Integer && !desc.Short.Fits(in.Args[i]) {
			return desc.Size
		}
	}
	return 1
}

// faultSize is how many machine instructions the code of a fault takes.
func faultSize(t *target.Target, fault machine.Fault) int {
	lines := t.Texts[target.FaultPart].Lines()
	if max(fault.Line, fault.Column) > math.MaxInt16 {
		return widest * lines
	}
	return lines
}

// routineSize is the same for a system routine. Only a line that names a label is taken to be more than one.
func routineSize(routine target.Routine) (size int) {
	for line := range strings.Lines(routine.Code) {
		line = strings.TrimSpace(line)
		switch {
		case line == "" || strings.HasSuffix(line, ":"):
		case strings.Contains(line, "{"):
			size += widest
		default:
			size++
		}
	}
	return size
}
