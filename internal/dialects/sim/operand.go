package sim

type operandKind uint8

const (
	register      operandKind = iota // $t0
	constant                         // 4, 'a', 2*SIZE
	symbolic                         // label, label+4
	indexed                          // ($t0), 4($t0), label+4($t0)
	quoted                           // "text"
	floatRegister                    // $f0
	realNumber                       // 1.5, where a float is wanted
)

// operand is an argument of an instruction or directive.
type operand struct {
	place
	kind   operandKind
	reg    uint8  // the register, or the base of an address
	value  int32  // the constant, or the offset of an address
	text   string // the label of an address, or the bytes of a string
	real   float64
	repeat int32 // the N of VALUE:N, or else 1
	// isSum is set for label+4, which SPIM takes as an immediate. It refuses a bare label,
	// whose writer most likely wanted the word that is stored there.
	isSum bool
}

// parser reads the operands of one statement.
type parser struct {
	*assembler
	tokens     []token // those not yet read
	last       place   // of the token read last
	inList     bool    // whether the operands are data, among which "1 -2" is two
	wantsReals bool    // whether its numbers are floats
	depth      int     // of the expression being read
}

// peek looks n tokens ahead.
func (p *parser) peek(n int) token {
	if n < len(p.tokens) {
		return p.tokens[n]
	}
	end := p.last
	end.span.Start = end.span.End
	return token{place: end, kind: endToken}
}

func (p *parser) next() token {
	t := p.peek(0)
	if t.kind != endToken {
		p.tokens = p.tokens[1:]
		p.last = t.place
	}
	return t
}

// accept consumes a symbol if it comes next.
func (p *parser) accept(symbol string) bool {
	found := len(p.tokens) > 0 && p.tokens[0].is(symbol)
	if found {
		p.next()
	}
	return found
}

func (p *parser) closeParenthesis() {
	if !p.accept(")") {
		p.unexpected(p.next(), "')'")
	}
}

func (a *assembler) unexpected(t token, wanted string) {
	switch t.kind {
	case endToken:
		a.fail(t.place, "expected %s before the end of the line", wanted)
	case unclosedToken:
		a.fail(t.place, "the quotation is not closed")
	case symbolToken:
		a.fail(t.place, "expected %s, found '%s'", wanted, t.text)
	default:
		a.fail(t.place, "expected %s, found %s", wanted, clip(t.text))
	}
}

// operands reads all the tokens. The result is valid until the next statement.
func (p *parser) operands() []operand {
	p.scratch = p.scratch[:0]
	for !p.failed && len(p.tokens) > 0 {
		first := p.tokens[0].place
		o := p.operand()
		o.repeat = 1
		if p.accept(":") {
			o.repeat = p.constantValue(p.expression())
		}
		o.place = first.through(p.last)
		p.scratch = append(p.scratch, o)
	}
	return p.scratch
}

func (p *parser) operand() operand {
	switch p.tokens[0].kind {
	case registerToken:
		return operand{kind: register, reg: p.next().reg}
	case stringToken:
		return operand{kind: quoted, text: p.stringValue(p.next())}
	}
	if reg, ok := floatRegisterNumber(p.tokens[0].text); ok {
		p.next()
		return operand{kind: floatRegister, reg: reg}
	}
	if p.wantsReals {
		if number, ok := p.realOperand(); ok {
			return number
		}
	}
	var o operand
	startsWithBase := p.peek(0).is("(") && p.peek(1).kind == registerToken
	if !startsWithBase {
		o = p.expression()
	}
	if !p.inList && p.accept("(") {
		o.kind = indexed
		o.reg = p.baseRegister()
	}
	if startsWithBase && p.inList {
		p.unexpected(p.next(), "a value")
	}
	return o
}

// baseRegister reads the rest of an address, after its opening parenthesis.
func (p *parser) baseRegister() uint8 {
	base := p.next()
	if base.kind != registerToken {
		p.unexpected(base, "a register")
	}
	p.closeParenthesis()
	return base.reg
}
