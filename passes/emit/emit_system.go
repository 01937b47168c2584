package emit

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/model/target"
)

// The code of a system routine may have two kinds of hole: {NAME} for the label of another routine, and this one.
const (
	dataEndHole  = "{data-end}"
	dataEndLabel = "sys.data.end" // just past the last datum
)

// neededRoutines marks the system routines that the program calls, and those that they name in turn.
func neededRoutines(system []target.Routine, workers []emitter) []bool {
	needed := make([]bool, len(system))
	var need func(i int)
	need = func(i int) {
		if needed[i] {
			return
		}
		needed[i] = true
		for other := range system {
			if strings.Contains(system[i].Code, holeFor(system[other])) {
				need(other)
			}
		}
	}
	for i := range system {
		if slices.ContainsFunc(workers, func(w emitter) bool { return w.calls[i] }) {
			need(i)
		}
	}
	return needed
}

func holeFor(routine target.Routine) string { return "{" + routine.Name + "}" }

// writeSystemRoutines writes the marked routines. Other braces than holes stay, since some assemblers have their own use for them.
func (e *emitter) writeSystemRoutines(needed []bool) {
	labels := e.labels[len(e.Functions)+len(e.Data):]
	for i, routine := range e.Target.System {
		if !needed[i] {
			continue
		}
		if strings.Contains(routine.Code, dataEndHole) {
			e.needsDataEnd = true
		}
		code := strings.ReplaceAll(routine.Code, dataEndHole, dataEndLabel)
		for k, other := range e.Target.System {
			code = strings.ReplaceAll(code, holeFor(other), labels[k])
		}
		e.out = append(e.out, '\n')
		e.part(target.FunctionPart, labels[i], "0", "0")
		e.part(target.NoLinePart)
		e.lines([]byte(code))
		e.part(target.FunctionEndPart, labels[i])
		e.instructions += routineSize(routine)
	}
}
