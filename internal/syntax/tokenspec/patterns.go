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

func newPatterns(alphabet spec.Text, definitions spec.Map[spec.Text]) (p *patterns, err error) {
	p = &patterns{defined: map[string]*regex.Node{}, names: definitions.Keys()}
	p.options.Lookup = p.lookup
	if alphabet.Given() {
		if p.options.Alphabet, err = regex.ParseSet(alphabet.Value); err != nil {
			return nil, Placed(err, alphabet)
		}
	}
	for _, d := range definitions {
		if name := d.Key.Value; strings.IndexAny(name, "0123456789,") == 0 || strings.Contains(name, "}") {
			return nil, d.Key.Errorf("{%s} would not read as a name in a regex; start it with a letter", name)
		}
		if p.defined[d.Key.Value], err = p.parse(d.Value); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *patterns) parse(text spec.Text) (*regex.Node, error) {
	node, err := regex.Parse(text.Value, p.options)
	return node, Placed(err, text)
}

func (p *patterns) lookup(name string) (*regex.Node, error) {
	if node := p.defined[name]; node != nil {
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
