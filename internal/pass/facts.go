package pass

import "bytes"

// Facts are what an analysis has found out about a program. Dumps show them, and pass over them when they are read.
type Facts interface {
	// Comments writes them as lines that start with a semicolon.
	Comments(out *bytes.Buffer)
	// JSON gives what to marshal.
	JSON() any
}

// Analyzed is what a pass gives to show facts with its result. The next pass takes only the Value.
type Analyzed struct {
	Value
	Facts Facts
}
