package spec

import (
	_ "embed"
	"encoding/binary"
	"hash/crc32"

	"gopkg.in/yaml.v3"
)

//go:generate go test -run ^TestPrecomputed$ -update

// precomputed holds the built-in specs as Parse gives them, since parsing YAML would be a quarter of a small compile.
// A spec is found by its text and not by its name, so one that has been edited since is simply parsed.
//
//	entry: the text's length and checksum, the count of nodes, the size of the root, and the root
//	node:  kind, style, line, column, the value's length, the value, the count of children, and the children
//
// Each number is a varint. An alias is followed by the node that it names.
//
//go:embed precomputed.bin
var precomputed []byte

// findPrecomputed gives the root of the built-in spec that has some text, or nil.
func findPrecomputed(text []byte) *yaml.Node {
	wanted := int(crc32.ChecksumIEEE(text))
	r := nodeReader{rest: precomputed}
	for len(r.rest) > 0 {
		length, checksum, nodes := r.number(), r.number(), r.number()
		root := r.bytes()
		if length == len(text) && checksum == wanted {
			r = nodeReader{rest: root, unused: make([]yaml.Node, nodes)}
			return r.node()
		}
	}
	return nil
}

type nodeReader struct {
	rest   []byte
	unused []yaml.Node // one allocation serves the whole spec
}

func (r *nodeReader) number() int {
	value, size := binary.Uvarint(r.rest)
	r.rest = r.rest[size:]
	return int(value)
}

func (r *nodeReader) bytes() []byte {
	size := r.number()
	taken := r.rest[:size]
	r.rest = r.rest[size:]
	return taken
}

func (r *nodeReader) node() *yaml.Node {
	y := &r.unused[0]
	r.unused = r.unused[1:]
	y.Kind, y.Style = yaml.Kind(r.number()), yaml.Style(r.number())
	y.Line, y.Column = r.number(), r.number()
	y.Value = string(r.bytes())
	y.Content = make([]*yaml.Node, r.number())
	for i := range y.Content {
		y.Content[i] = r.node()
	}
	if y.Kind == yaml.AliasNode {
		y.Alias = r.node()
	}
	return y
}
