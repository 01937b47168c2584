package grammar

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/grammar"
)

// JSON is the JSON form of a grammar.
type JSON struct {
	Start      string          `json:"start"`
	Precedence []grammar.Level `json:"precedence,omitempty"`
	Words      []grammar.Word  `json:"words,omitempty"`
	Optional   []string        `json:"optional,omitempty"`
	Written    []RuleJSON      `json:"written,omitempty"`
	Rules      []RuleJSON      `json:"rules"`
}

// RuleJSON is the JSON form of a rule.
type RuleJSON struct {
	Name   string   `json:"name,omitempty"`
	Left   string   `json:"left"`
	Right  []string `json:"right"`
	Prec   string   `json:"prec,omitempty"`
	Greedy bool     `json:"greedy,omitempty"`
	Action string   `json:"action,omitempty"`
}

// ToJSON returns the JSON form of a grammar.
func ToJSON(g *grammar.Grammar) JSON {
	convert := func(rules []grammar.Rule) []RuleJSON {
		converted := make([]RuleJSON, len(rules))
		for i, r := range rules {
			converted[i] = RuleJSON{Name: r.Name, Left: g.Names[r.Left], Right: g.NamesOf(r.Right), Prec: r.Prec, Greedy: r.Greedy}
			if r.Action != nil {
				converted[i].Action = r.Action.String()
			}
		}
		return converted
	}
	return JSON{g.Names[g.Start], g.Levels, g.Words, g.Optional, convert(g.Written), convert(g.Rules)}
}

// Build makes the grammar of a JSON form that lies at a path of a file.
func (j *JSON) Build(file *diag.File, places Places, path string) (g *grammar.Grammar, err error) {
	d := grammar.Draft{File: file, Start: j.Start, StartSpan: places[path+"/start"], Levels: j.Precedence, Words: j.Words, Optional: j.Optional}
	for i, level := range j.Precedence {
		known := []grammar.Assoc{grammar.Left, grammar.Right, grammar.NonAssoc, grammar.Ungrouped}
		if !slices.Contains(known, level.Assoc) || len(level.Names) == 0 {
			return nil, file.Errorf(places.At(path+"/precedence", i), diag.Dump, "a level has some names, and an assoc out of %q", known)
		}
	}
	if d.Written, err = draftRules(file, j.Written, places, path+"/written"); err != nil {
		return nil, err
	}
	if d.Rules, err = draftRules(file, j.Rules, places, path+"/rules"); err != nil {
		return nil, err
	}
	g, err = d.Build()
	return g, Classed(err, diag.Dump)
}

func draftRules(file *diag.File, rules []RuleJSON, places Places, path string) (drafts []grammar.DraftRule, _ error) {
	for i, r := range rules {
		at := places.At(path, i)
		draft := grammar.DraftRule{Left: r.Left, Right: r.Right, Span: at, Attributes: grammar.Attributes{Name: r.Name, Prec: r.Prec, Greedy: r.Greedy}}
		if r.Action != "" {
			var err *sexpr.Error
			if draft.Action, err = grammar.ActionAt(r.Action, at); err != nil {
				return nil, file.Errorf(at, diag.Dump, "in this rule's action, %s", err.Message)
			}
		}
		drafts = append(drafts, draft)
	}
	return drafts, nil
}

// Places holds where the values of a JSON dump start, by paths such as /rules/3.
type Places map[string]diag.Span

// At returns the place of an item of an array.
func (p Places) At(path string, index int) diag.Span { return p[fmt.Sprint(path, "/", index)] }

// PlacesIn finds the places of a dump that has been decoded, and so is well formed.
func PlacesIn(d *pass.Dump) Places {
	places, reader := make(Places), dump.NewJSONReader(d.File, d.Start, d.End)
	var visit func(path string)
	visit = func(path string) {
		opener, at, _ := reader.Next()
		places[path] = diag.SpanOf(at, at)
		if _, nested := opener.(json.Delim); !nested {
			return
		}
		for i := 0; reader.More(); i++ {
			var key json.Token = i
			if opener == json.Delim('{') {
				key, _, _ = reader.Next()
			}
			visit(fmt.Sprint(path, "/", key))
		}
		_, _, _ = reader.Next()
	}
	visit("")
	return places
}
