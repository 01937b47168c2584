package blame

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
)

// MaxOutput is how many bytes a program may write before it counts as never ending.
const MaxOutput = 64 << 20

var errOutput = errors.New("output limit reached")

// Behaviour is all that a run of a program shows.
type Behaviour struct {
	Stdout, Stderr string
	Status         int
	// Stopped says why the program did not come to an end of its own, if it did not.
	Stopped error
	Steps   int64
}

// Observe runs a program for at most some steps.
func Observe(program bridge.Result, stdin io.Reader, steps int64) Behaviour {
	var stdout, stderr limited
	process := &pass.Process{Stdin: stdin, Stdout: &stdout, Stderr: &stderr, MaxSteps: steps}
	status, err := program.Run(process)
	return Behaviour{stdout.String(), stderr.String(), status, err, process.Steps}
}

type limited struct{ strings.Builder }

func (l *limited) Write(p []byte) (int, error) {
	if l.Len()+len(p) > MaxOutput {
		return 0, errOutput
	}
	return l.Builder.Write(p)
}

func (l *limited) WriteString(text string) (int, error) { return l.Write([]byte(text)) }

func (b Behaviour) endless() bool {
	return errors.Is(b.Stopped, pass.ErrSteps) || errors.Is(b.Stopped, errOutput)
}

// matches tells whether b is right for a program that should behave as want.
// When memory runs out depends on how it is laid out, so only the output up to there counts.
func (b Behaviour) matches(want Behaviour) bool {
	if strings.HasSuffix(want.Stderr, "out of memory\n") {
		return b.Stopped == nil && (strings.HasPrefix(b.Stdout, want.Stdout) || strings.HasPrefix(want.Stdout, b.Stdout))
	}
	return b.Stopped == nil && b.Stdout == want.Stdout && b.Stderr == want.Stderr && b.Status == want.Status
}

// describe words a behaviour on one line, with the part of its output where it parts from another's.
func (b Behaviour) describe(other Behaviour) string {
	text := "output " + around(b.Stdout, commonPrefix(b.Stdout, other.Stdout))
	if b.Stderr != "" {
		text += ", error " + around(b.Stderr, len(b.Stderr))
	}
	switch {
	case b.endless():
		return fmt.Sprintf("%s, and no end in %d steps", text, b.Steps)
	case b.Stopped != nil:
		return fmt.Sprintf("%s, then it went wrong: %v", text, b.Stopped)
	}
	return fmt.Sprintf("%s, exit status %d", text, b.Status)
}

func commonPrefix(a, b string) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

// around quotes the bytes near an offset.
func around(text string, offset int) string {
	const before, after = 80, 40
	from, to := max(0, offset-before), min(len(text), offset+after)
	quoted := fmt.Sprintf("%q", text[from:to])
	if from > 0 {
		quoted = fmt.Sprintf("(%d bytes) %s", from, quoted)
	}
	if to < len(text) {
		quoted += "…"
	}
	return quoted
}

// Tape is a standard input that every run reads from its start. It takes from
// the real one only what a program asks for, so one that reads nothing never waits.
type Tape struct {
	source io.Reader
	read   []byte
	err    error
}

// NewTape records a stream as it is read.
func NewTape(source io.Reader) *Tape { return &Tape{source: source} }

// Rewound gives a reader at the start of the tape.
func (t *Tape) Rewound() io.Reader { return &head{tape: t} }

type head struct {
	tape *Tape
	at   int
}

func (h *head) Read(p []byte) (int, error) {
	t := h.tape
	if h.at == len(t.read) {
		if t.err != nil {
			return 0, t.err
		}
		var n int
		n, t.err = t.source.Read(p)
		t.read = append(t.read, p[:n]...)
	}
	n := copy(p, t.read[h.at:])
	h.at += n
	if n == 0 {
		return 0, t.err
	}
	return n, nil
}
