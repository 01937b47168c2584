package tokenspec

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/syntax/regex"
)

// patterns parses the regexes of one spec, under its alphabet and its definitions.
type patterns struct {
	options regex.Options
	defined map[string]*regex.Node
	names   []string // of all the definitions, even those not parsed yet
}

func newPatterns(alphabet spec.Text, definitions spec.Map[spec.Text]) (*patterns, error) {
	p := &patterns{defined: map[string]*regex.Node{}, names: definitions.Keys()}
	p.options.Lookup = p.lookup
	if alphabet.Given() {
		set, err := regex.ParseSet(alphabet.Value)
		if err != nil {
			return nil, Placed(err, alphabet)
		}
		p.options.Alphabet = set
	}
	for _, d := range definitions {
		name := d.Key.Value
		readsAsRepetition := strings.IndexAny(name, "0123456789,") == 0 // as in a{2,3}
		if readsAsRepetition || strings.Contains(name, "}") {
			return nil, d.Key.Errorf("{%s} would not read as a name in a regex; start it with a letter", name)
		}
		node, err := p.parse(d.Value)
		if err != nil {
			return nil, err
		}
		p.defined[name] = node
	}
	return p, nil
}

func (p *patterns) parse(text spec.Text) (*regex.Node, error) {
	node, err := regex.Parse(text.Value, p.options)
	return node, Placed(err, text)
}

func (p *patterns) lookup(name string) (*regex.Node, error) {
	if node, ok := p.defined[name]; ok {
		return node, nil
	}
	if slices.Contains(p.names, name) {
		return nil, fmt.Errorf("%s is not defined yet: a definition can use only those above it", name)
	}
	return nil, fmt.Errorf("there is no definition of %s%s", name, diag.DidYouMean(name, maps.Keys(p.defined)))
}

// Placed puts a mistake in a regex at its place in the YAML that held the regex.
func Placed(err error, text spec.Text) error {
	if e, ok := errors.AsType[*regex.Error](err); ok {
		return text.ErrorAt(e.Offset, e.Offset+e.Len, "%s", e.Message)
	}
	return err
}
