package judge

import (
	"slices"
	"strings"
	"unicode"

	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/ir"
)

// judgment is a relation that rules define, or a primitive one.
// A proof of it has a frame, which holds the inputs, then the outputs, then the variables of the rule.
type judgment struct {
	name            string
	written         spec.Text
	parts           []part
	inputs, outputs int
	frameSize       int

	// subject is the input after the turnstile, which gives the proof its place in the source, or none.
	subject int
	// typeSlot is the output that is the type of the subject, or none.
	typeSlot int
	descends bool
	// otherwise and mismatch are for a premise with no message: if it has no proof, and if it has other outputs.
	otherwise, mismatch *message
	primitive           *primitive
	isUsed              bool

	rules []*rule
	// isReflexive says that the first rule is like `type fits type`.
	isReflexive bool
	// byForm lists, for each form that the input at key may have, the rules that could fit. Any other form has anyForm.
	key     int
	byForm  [][]*rule
	anyForm []*rule
}

// none stands in place of a slot of a frame.
const none = -1

// part is one word of a notation: a placeholder, or else a word that is written as it stands.
type part struct {
	word     string
	slot     int
	isOutput bool
}

func (p part) isPlaceholder() bool { return p.slot != none }

// newJudgment reads a notation, such as SCOPE |- EXP : ?TYPE.
func newJudgment(name string, notation spec.Text) (*judgment, error) {
	j := &judgment{name: name, written: notation, subject: none}
	for word := range strings.FieldsSeq(strings.ReplaceAll(notation.Value, ",", " , ")) {
		p := part{word: strings.Replace(word, "⊢", turnstile, 1), slot: none}
		placeholder, isOutput := strings.CutPrefix(word, "?")
		switch {
		case isCapitals(placeholder) && isOutput:
			p = part{placeholder, j.outputs, true}
			j.outputs++
		case isCapitals(placeholder):
			p.slot = j.inputs
			j.inputs++
		case strings.ContainsAny(word, `()[]{}"@;#`) || startsAtom(word):
			return nil, notation.Errorf("%s cannot be a word of a notation, as a rule would read it as a term", word)
		}
		j.parts = append(j.parts, p)
	}
	for i := range j.parts {
		p := &j.parts[i]
		followsTurnstile := i > 0 && j.parts[i-1].word == turnstile
		if p.isOutput {
			p.slot += j.inputs
		} else if followsTurnstile {
			j.subject = p.slot
		}
	}
	j.frameSize = j.inputs + j.outputs
	j.typeSlot = j.typeOutput()
	if j.frameSize > maxSlots {
		return nil, notation.Errorf("this has %d inputs and outputs, but the limit is %d", j.frameSize, maxSlots)
	}
	if j.words() == 0 || j.inputs+j.outputs == 0 {
		return nil, notation.Errorf("a notation has words or symbols, inputs in CAPITALS and outputs as ?CAPITALS, as in SCOPE |- EXP : ?TYPE")
	}
	return j, nil
}

func isCapitals(word string) bool {
	return strings.ContainsFunc(word, unicode.IsUpper) && !strings.ContainsFunc(word, unicode.IsLower) && isVariable(word)
}

// words counts the parts that are not placeholders.
func (j *judgment) words() int { return len(j.parts) - j.inputs - j.outputs }

// fits tells whether a line is written in the judgment's notation.
func (j *judgment) fits(l line) bool {
	if len(l) != len(j.parts) {
		return false
	}
	for i, p := range j.parts {
		if !p.isPlaceholder() && !l.is(i, p.word) {
			return false
		}
	}
	for i, p := range j.parts {
		isSymbol := l[i].Kind == sexpr.Word && !isVariable(l[i].Text)
		if p.isPlaceholder() && isSymbol {
			return false
		}
	}
	return true
}

// looksLike tells whether no line could tell two judgments apart.
func (j *judgment) looksLike(other *judgment) bool {
	return slices.EqualFunc(j.parts, other.parts, func(a, b part) bool {
		return a.isPlaceholder() && b.isPlaceholder() || a.word == b.word
	})
}

// judgmentOf finds the judgment that a line states. Of several, the one with the most words wins.
func (c *compiler) judgmentOf(l line) (*judgment, error) {
	var best *judgment
	for _, j := range c.judgments {
		if j.fits(l) && (best == nil || j.words() > best.words()) {
			best = j
		}
	}
	if best != nil {
		return best, nil
	}
	i := l.index("each", "when", "where")
	if i < len(l) {
		return nil, c.errorf(l[i], "%s", placeOfKeyword[l[i].Text])
	}
	err := l.in(c.text).ErrorAt(0, l[len(l)-1].End-l[0].Start, "no judgment is written like this")
	if slices.ContainsFunc(l, isBar) {
		return nil, err.Hint("YAML has joined the rule's lines into one; a | after the rule's name keeps them apart")
	}
	joined := slices.IndexFunc(l, joinsSymbol)
	if joined >= 0 {
		return nil, err.Hint(l[joined].Text + " is read as one word; a symbol needs a space on each side")
	}
	if c.holdsTwo(l) {
		return nil, err.Hint("it looks like two: put ; between them, or start the second on a line that is not indented")
	}
	if l.index("else", "error", "warning") < len(l) {
		err = err.Hint(`a message is in double quotes, and only syntax, scope or type may come before it: else scope "…"`)
	}
	if len(l) == 3 && l.index("==", "!=", "<", "<=", ">", ">=") == 1 {
		err = err.Hint("compare trees with A = B or not A = B, and numbers in a formula: {a < b}")
	}
	near := c.nearest(l)
	if near != nil {
		err = err.Hint("the nearest is " + near.written.Value)
	}
	return nil, err
}

// placeOfKeyword is the message for a keyword that stands where it may not.
var placeOfKeyword = map[string]string{
	"each":  "each must start its line, or follow the line's when or where; it then covers all the rest of the line",
	"when":  "when starts a guard, which comes before the other premises and before any each",
	"where": "where follows the conclusion of a short rule, once; above the dashes, write the premise alone",
}

// holdsTwo tells whether a line is one judgment after another.
func (c *compiler) holdsTwo(l line) bool {
	isJudgment := func(part line) bool {
		return slices.ContainsFunc(c.judgments, func(j *judgment) bool { return j.fits(part) })
	}
	for i := 1; i < len(l); i++ {
		if isJudgment(l[:i]) && isJudgment(l[i:]) {
			return true
		}
	}
	return false
}

// nearest finds the judgment whose words a line most nearly has.
func (c *compiler) nearest(l line) (best *judgment) {
	bestScore := 0
	for _, j := range c.judgments {
		score := 0
		for _, p := range j.parts {
			switch {
			case p.isPlaceholder():
			case l.index(p.word) < len(l):
				score += 2
			default:
				score--
			}
		}
		if score > bestScore {
			best, bestScore = j, score
		}
	}
	return best
}

// index sorts the rules by the form that they want of one input: the one that most of them look at.
func (j *judgment) index() {
	most := 0
	for input := range j.inputs {
		looking := 0
		for _, r := range j.rules {
			if r.inputs[input].heads() != nil {
				looking++
			}
		}
		if looking > most {
			j.key, most = input, looking
		}
	}
	if most == 0 {
		j.anyForm = j.rules
		return
	}
	for _, r := range j.rules {
		j.enter(r, r.inputs[j.key].heads())
	}
}

func (j *judgment) enter(r *rule, heads []ir.Op) {
	for _, op := range heads {
		for int(op) >= len(j.byForm) {
			j.byForm = append(j.byForm, slices.Clip(j.anyForm))
		}
		j.byForm[op] = append(j.byForm[op], r)
	}
	if heads != nil {
		return
	}
	j.anyForm = append(j.anyForm, r)
	for op := range j.byForm {
		j.byForm[op] = append(j.byForm[op], r)
	}
}

// candidates lists, in order, the rules that could fit a form at the key.
func (j *judgment) candidates(op ir.Op) []*rule {
	switch {
	case int(op) < len(j.byForm):
		return j.byForm[op]
	case op == opError:
		return j.rules
	}
	return j.anyForm
}
