package judge

import (
	"cmp"
	"fmt"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/ir"
)

// attempt is a judgment that failed as a premise: it has no proof, or else the output in the slot misfit is not the one wanted.
type attempt struct {
	frame  frame
	misfit int
}

// advice is what is known of the latest primitive.
type advice struct {
	premise *premise
	// first is the declaration that a declare has found already there.
	first *entry
}

// recover reports a premise that has failed, so that its rule can go on with error values.
// If it has no message but a premise around it has, it gives false, and the rule fails too.
func (r *run) recover(p *premise, f frame, failed *attempt) bool {
	if r.trials > 0 {
		return p.isWarning()
	}
	e, hasMessage := r.errorFor(p, f, failed)
	if !hasMessage && r.messages > 0 {
		return false
	}
	if !hasMessage {
		e = r.unworded(p, f, failed)
	}
	if p.isWarning() {
		if e != nil && len(r.warnings) < diag.MaxErrors {
			r.warnings = append(r.warnings, e)
		}
		return true
	}
	if e != nil && !r.hasReported {
		r.add(e)
	}
	r.hasReported = true
	for _, output := range p.outputs {
		r.spoil(output, f)
	}
	return true
}

// fireOnGuess fires a rule whose guards held with the help of an error value. It may be the wrong rule, so it
// neither reports nor fails. But the judgments in its premises may still find errors of their own.
func (r *run) fireOnGuess(j *judgment, rule *rule, f frame) bool {
	r.hasReported = true
	r.messages++
	r.fire(rule, f)
	r.messages--
	return j.giveErrors(f)
}

// isWarning is true of a premise whose failure is no error.
func (p *premise) isWarning() bool { return p.otherwise != nil && p.otherwise.isWarning }

// isFull is true at one error past those that are shown, so that the report can say that there are more.
func (r *run) isFull() bool { return len(r.errors) > diag.MaxErrors }

func (r *run) add(e *diag.Error) {
	if !r.isFull() {
		r.errors = append(r.errors, e)
	}
}

// errorFor words a premise's failure. The error is nil if it would speak of an error value, and so repeat an earlier one.
func (r *run) errorFor(p *premise, f frame, failed *attempt) (e *diag.Error, hasMessage bool) {
	r.predefined[foundValue], r.predefined[wantedValue] = somethingElse, somethingElse
	if failed == nil {
		if p.otherwise == nil {
			return nil, false
		}
		return r.word(p.otherwise, f, nil), true
	}
	j, inner := p.judgment, failed.frame
	if j.primitive != nil && j.primitive.complaint != "" {
		return r.scopeError(p, f, failed)
	}
	var subject *ir.Node
	if j.subject != none {
		subject = inner[j.subject]
	}
	byDefault := j.otherwise
	if failed.misfit != none {
		byDefault = r.mismatchMessage(p, f, failed)
	}
	switch {
	case p.otherwise != nil:
		return r.word(p.otherwise, f, subject), true
	case byDefault != nil:
		return r.word(byDefault, inner, subject), true
	}
	return nil, false
}

var somethingElse = &ir.Node{Op: ir.OpText, Symbol: ir.Intern("something else")}

// mismatchMessage gives found and wanted their values, and chooses the message for a premise that has none.
func (r *run) mismatchMessage(p *premise, f frame, failed *attempt) *message {
	j, wanted := p.judgment, p.outputs[failed.misfit-p.judgment.inputs]
	r.predefined[foundValue] = r.resolve(failed.frame[failed.misfit])
	if wanted.hasOneShape() {
		r.predefined[wantedValue] = r.instantiate(wanted, f)
	}
	if j.mismatch == nil && j.subject != none && !wanted.isOpen() {
		return r.mismatch
	}
	return j.mismatch
}

// scopeError words the failure of a declare or a find. It adds the other declaration, or a guess at the name that was meant.
func (r *run) scopeError(p *premise, f frame, failed *attempt) (e *diag.Error, hasMessage bool) {
	space, name := failed.frame[0], failed.frame[1]
	switch {
	case p.otherwise != nil:
		e = r.word(p.otherwise, f, name)
	case failed.misfit != none:
		return nil, false
	default:
		text := fmt.Sprintf("the %s %s %s", space.Symbol, r.shown(name), p.judgment.primitive.complaint)
		e = r.context.Source.Errorf(r.placeOrSubject(name), diag.Scope, "%s", text)
	}
	isFind := p.judgment.outputs > 0
	if !isFind && !p.isWarning() {
		r.advice.first.meaning = errorValue // nobody knows which of the two a use means
	}
	switch {
	case e == nil:
	case !isFind:
		r.note(e, r.advice.first.name, "the first is here")
	case failed.misfit != none:
		r.note(e, failed.frame[3], "it is declared here")
	case name.Op == ir.OpName:
		known := r.scopeOf(failed.frame[2]).spellings(space.Int, !p.judgment.primitive.onlyOwn)
		e.Message += diag.DidYouMean(name.Symbol.String(), known)
	}
	return e, true
}

// word makes the error that a message describes. Unless the message says where, it is about a subject, or else about the rule's.
func (r *run) word(m *message, f frame, subject *ir.Node) *diag.Error {
	if r.isFull() {
		return nil
	}
	unworded := r.build(m.text, f)
	text := r.force(unworded)
	if text == errorValue {
		return nil
	}
	if m.at != nil {
		subject = r.build(m.at, f)
	} else if subject == nil && m.subject != none {
		subject = f[m.subject]
	}
	e := r.context.Source.Errorf(r.placeOrSubject(subject), m.class, "%s", text.Symbol)
	if r.file.Alike.Given() && r.showsAlike(unworded.Kids) {
		_ = e.Hint(r.file.Alike.Value)
	}
	for _, remark := range m.remarks {
		text := r.force(r.build(remark.text, f))
		switch {
		case text == errorValue:
		case remark.at != nil:
			r.note(e, r.build(remark.at, f), text.Symbol.String())
		case remark.condition == nil || r.quietly(func() bool { return remark.condition.prove(r, remark.condition, f) }):
			_ = e.Hint(text.Symbol.String())
		}
	}
	return e
}

// note points to a second place, if the value has one: what the library declares has none.
func (r *run) note(e *diag.Error, at *ir.Node, text string) {
	span := r.placeOf(at)
	if span != (ir.Span{}) {
		_ = e.Also(span, text)
	}
}

func (r *run) placeOrSubject(n *ir.Node) ir.Span {
	span := r.placeOf(n)
	if span != (ir.Span{}) {
		return span
	}
	return r.b.At
}

// placeOf gives the place at which a message about a value points. One of the rules' own forms stands where its first name does.
func (r *run) placeOf(n *ir.Node) ir.Span {
	if n == nil {
		return ir.Span{}
	}
	for part := r.ask(r.locate, n); part != nil; part = r.ask(r.locate, n) {
		if part == n || part.Span == (ir.Span{}) {
			break
		}
		n = part
	}
	if _, isOwn := r.ownForms[n.Op.String()]; isOwn && n.Op > ir.OpList {
		return n.Subject().Span
	}
	return n.Span
}

// ask gives the output of the judgment under show or locate, or nil.
func (r *run) ask(hook *judgment, n *ir.Node) *ir.Node {
	if hook == nil {
		return nil
	}
	f := r.push(hook.frameSize)
	defer r.pop(hook.frameSize)
	f[0] = r.resolve(n)
	if !r.quietly(func() bool { return r.prove(hook, f) }) {
		return nil
	}
	return f[1]
}

// quietly tries a proof that is no part of the program's: it reports nothing, is not traced, and fills no hole for good.
func (r *run) quietly(try func() bool) bool {
	monitor, derivation, current, advice, trail := r.monitor, r.derivation, r.current, r.advice, len(r.trail)
	index := r.index
	r.monitor, r.derivation, r.index = nil, nil, nil
	r.trials++
	holds := try()
	r.trials--
	r.undo(trail)
	r.monitor, r.derivation, r.current, r.advice = monitor, derivation, current, advice
	r.index = index
	return holds
}

// unworded makes the error for a failure that the rules have no words for. It points into them too.
func (r *run) unworded(p *premise, f frame, failed *attempt) *diag.Error {
	if r.isFull() || r.hasReported {
		return nil
	}
	j, at := p.within, r.b.At
	where, why := p.written, "this premise fails, and no else gives a message"
	noRuleFits := failed != nil && failed.misfit == none && p.judgment.primitive == nil
	if noRuleFits {
		j, f = p.judgment, failed.frame
		where, why = j.written, "no rule of this judgment fits, and no else gives a message"
		if j.subject != none {
			at = cmp.Or(f[j.subject].Span, at)
		}
	}
	text := "the rules do not allow this program"
	switch {
	case failed != nil && failed.misfit != none && p.judgment.subject != none:
		at = r.placeOrSubject(failed.frame[p.judgment.subject])
		text = "the rules do not allow " + r.shown(failed.frame[failed.misfit]) + " here"
	case j != nil:
		text = "the rules do not allow this: there is no proof of " + r.statement(j, f[:j.inputs])
	}
	e := r.context.Source.Errorf(at, r.class, "%s", text)
	inRules := where.ErrorAt(0, len(where.Value), "")
	e.Notes = append(e.Notes, diag.Note{File: inRules.File, Span: inRules.Span, Message: why})
	return e
}
