package spec

import (
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/nano/nano/internal/base/diag"
)

// The errors for valid YAML that has the wrong shape.

// unknownKey reports a key and its value, which the mapping n may not have.
func (n Node) unknownKey(pair []*yaml.Node, known []string) error {
	key := n.child(pair[0])
	name := key.yaml.Value
	if name == "<<" {
		return key.Errorf("a spec cannot merge keys with <<; write them out, or let an alias stand for a whole value")
	}
	guess := diag.DidYouMean(name, slices.Values(known))
	stray := n.strayKey(key, n.child(pair[1]))
	switch {
	case stray != nil:
		return stray
	case guess != "":
		return key.Errorf("unknown key %s%s", name, guess)
	}
	return key.Errorf("unknown key %s; the keys here are %s", name, diag.Join(known, "and"))
}

// strayKey explains a word that was not meant as a key: between braces, YAML makes one of whatever has no colon after it.
func (n Node) strayKey(key, value Node) error {
	if n.yaml.Style != yaml.FlowStyle || !value.isEmpty() {
		return nil
	}
	span := key.Span()
	before := strings.TrimRight(key.File.Text[:span.Start], "'\" \n")
	after := strings.TrimLeft(key.File.Text[span.End:], "'\" ")
	name := key.yaml.Value
	switch {
	case strings.HasPrefix(after, ":"):
		return nil
	case strings.Contains(name, ":"):
		return key.Errorf("YAML reads %s as one word; put a space after the colon", name)
	case !strings.HasSuffix(before, ","):
		return nil
	}
	return key.Errorf("YAML reads %s as a key, since a comma ends a value between braces; put the whole value in quotes", name)
}

func (n Node) mismatch(wanted string) error {
	found, advice := strconv.Quote(n.yaml.Value), ""
	switch {
	case n.IsList():
		found = "a list"
	case n.IsMap():
		found = "a mapping"
	case n.isEmpty():
		found = "nothing"
	case wanted == "a list":
		advice = "; put it in square brackets"
	}
	if wanted == "text" || wanted == "a key" {
		advice = "; if it is meant as text, quote it"
	}
	return n.Errorf("expected %s, but YAML reads %s here%s", wanted, found, advice)
}
