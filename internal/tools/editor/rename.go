package editor

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Renamable gives the place of the name at an offset, or says why no name would do for it.
func (p *Program) Renamable(offset int) (diag.Span, error) {
	if p.language.barred != nil {
		return diag.Span{}, fmt.Errorf("pass %s must check the new name, and runs only with --allow-exec", p.language.barred.Name)
	}
	if p.first.tree == nil {
		return diag.Span{}, errors.New("the program must parse before a name can be changed safely")
	}
	ns := p.resolved()
	n := ns.touching(offset)
	if n == nil || n.means == nil {
		return diag.Span{}, errors.New("there is no declared name here")
	}
	if n.means.name == nil {
		return diag.Span{}, fmt.Errorf("%s is built into the language", n.spelling)
	}
	return n.span, p.refuseUnknown(n.spelling)
}

// refuseUnknown refuses a spelling that stands where its meaning is not known, since that place may or may not have to change.
func (p *Program) refuseUnknown(spelling ir.Symbol) error {
	for _, n := range p.names.all {
		if n.spelling == spelling && n.means == nil && n.form != nil {
			return fmt.Errorf("the meaning of %s at %s is not known", spelling, p.File.Position(n.span.Start))
		}
	}
	return nil
}

// Rename gives the places at which to write a new spelling for the name at an offset.
// It tries that out first, and refuses unless the program would mean just what it does now.
func (p *Program) Rename(ctx context.Context, offset int, spelling string) ([]diag.Span, error) {
	if _, err := p.Renamable(offset); err != nil {
		return nil, err
	}
	var places []diag.Span
	var text strings.Builder
	copied := int32(0)
	for _, reference := range p.References(offset) {
		places = append(places, reference.Span)
		text.WriteString(p.File.Text[copied:reference.Span.Start] + spelling)
		copied = reference.Span.End
	}
	text.WriteString(p.File.Text[copied:])
	renamed, err := p.language.resolve(ctx, diag.NewFile(p.File.Name, text.String()))
	if err != nil {
		return nil, err
	}
	if err := p.meansSameAs(renamed, places[0], spelling); err != nil {
		return nil, err
	}
	return places, nil
}

// meansSameAs compares a program with one in which a name has a new spelling, first at some place.
func (p *Program) meansSameAs(renamed *Program, first diag.Span, spelling string) error {
	before, after := p.names, renamed.names
	sameKind := func(a, b tokens.Token) bool { return a.Kind == b.Kind }
	changed := after.touching(int(first.Start))
	isName := changed != nil && changed.span == diag.SpanOf(int(first.Start), int(first.Start)+len(spelling))
	if !isName || renamed.first.tree == nil || !slices.EqualFunc(before.stream().Tokens, after.stream().Tokens, sameKind) {
		return fmt.Errorf("%q cannot be a name here", spelling)
	}
	if err := p.refuseUnknown(changed.spelling); err != nil {
		return err
	}
	e := p.newError(renamed)
	if e != nil {
		return fmt.Errorf("that would be an error: %s", e.Message)
	}
	for i, n := range before.all {
		if before.target(n) != after.target(after.all[i]) {
			return fmt.Errorf("%s at %s would come to mean something else", n.spelling, p.File.Position(n.span.Start))
		}
	}
	// Rules may also go by a spelling, as for a function that is called main. That shows in what they build.
	a, isTree := before.checked.(*pass.Tree)
	b, staysTree := after.checked.(*pass.Tree)
	r := renaming{from: before.touching(int(first.Start)).spelling, to: changed.spelling}
	if isTree && (!staysTree || !r.sameTree(a.Root, b.Root)) {
		return errors.New("the language's rules go by this spelling, so the program's meaning would change")
	}
	return nil
}

// target numbers the name that declares what a name means. It is 0 if the meaning is unknown, and -1 if it is built in.
func (ns *names) target(n *name) int32 {
	meant := n.means
	if n.overrides != nil {
		meant = n.overrides
	}
	switch {
	case meant == nil:
		return 0
	case meant.name == nil:
		return -1
	}
	return ns.at[meant.name.span.Start]
}

// newError gives an error of the renamed program at a token where this one has none, or nil.
func (p *Program) newError(renamed *Program) *diag.Error {
	old := map[int]bool{}
	for _, e := range p.Errors {
		if !e.Warning {
			old[p.tokensBefore(e)] = true
		}
	}
	for _, e := range renamed.Errors {
		if !e.Warning && !old[renamed.tokensBefore(e)] {
			return e
		}
	}
	return nil
}

func (p *Program) tokensBefore(e *diag.Error) int {
	count, _ := slices.BinarySearchFunc(p.first.stream().Tokens, e.Span.Start, func(t tokens.Token, at int32) int { return int(t.Span.Start - at) })
	return count
}

// renaming is a change of one spelling to another.
type renaming struct{ from, to ir.Symbol }

// sameTree tells whether two trees differ only by the renaming. A name that rules made from the old one, such as
// a table's, keeps its number, and that is what tells it from the others.
func (r renaming) sameTree(a, b *ir.Node) bool {
	if a.Op != b.Op || a.Int != b.Int {
		return false
	}
	isRenamed := a.Op == ir.OpName && (a.Int != 0 || a.Symbol == r.from && b.Symbol == r.to)
	return (a.Symbol == b.Symbol || isRenamed) && slices.EqualFunc(a.Kids, b.Kids, r.sameTree)
}
