package pass

// Phase is what one folder under passes brings.
type Phase struct {
	Passes []Pass
	// Dialects are those that Go defines. A pipeline declares the tree-shaped ones.
	Dialects []*Dialect
}

// Phases holds each folder's Phase under the folder's name. A folder adds itself as the program
// starts, as an image format does in Go's library, so that it need export nothing.
var Phases = map[string]Phase{}
