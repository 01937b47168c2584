package sim

// Constant expressions are read by precedence climbing, and worked out on the way. The result
// is a constant, or one label plus a constant, which link completes.

// expression reads an expression with C's operators.
func (p *parser) expression() operand { return p.binary(1) }

// precedence says how tightly the next token binds as a binary operator, or 0 if it is none.
func (p *parser) precedence() int {
	t := p.peek(0)
	if t.kind != symbolToken || t.afterComma {
		return 0
	}
	switch t.text {
	case "|":
		return 1
	case "^":
		return 2
	case "&":
		return 3
	case "<<", ">>":
		return 4
	case "+", "-":
		signsNextItem := p.inList && t.afterBlank && !p.peek(1).afterBlank
		if signsNextItem {
			return 0
		}
		return 5
	case "*", "/":
		return 6
	}
	return 0
}

// binary reads operands joined by operators of at least the given precedence.
func (p *parser) binary(lowest int) operand {
	left := p.unary()
	for !p.failed && p.precedence() >= lowest {
		precedence := p.precedence()
		operator := p.next()
		right := p.binary(precedence + 1)
		left = p.apply(operator, left, right)
	}
	return left
}

func (p *parser) unary() operand {
	t := p.next()
	o := operand{place: t.place, kind: constant}
	switch t.kind {
	case numberToken:
		o.value = p.number(t)
	case characterToken:
		o.value = p.character(t)
	case nameToken:
		return p.named(t)
	case registerToken:
		p.fail(t.place, "a register cannot be part of an expression")
	default:
		return p.nested(t)
	}
	return o
}

// named is the value of a named constant, or else a use of a label.
func (p *parser) named(t token) operand {
	if value, ok := p.constants[t.text]; ok {
		return operand{place: t.place, kind: constant, value: value}
	}
	if t.text[0] == '%' {
		p.fail(t.place, "%s is not a parameter of a macro here", clip(t.text))
	}
	return operand{place: t.place, kind: symbolic, text: t.text}
}

// nested reads what follows an opening parenthesis or a unary operator.
func (p *parser) nested(t token) operand {
	o := operand{place: t.place, kind: constant}
	p.depth++
	switch {
	case p.depth > maxNesting:
		p.fail(t.place, "the expression is nested more than %d deep", maxNesting)
	case t.is("("):
		o = p.expression()
		p.closeParenthesis()
	case t.is("+"):
		o = p.unary()
	case t.is("-"):
		o.value = -p.constantValue(p.unary())
	case t.is("~"):
		o.value = ^p.constantValue(p.unary())
	default:
		p.unexpected(t, "an operand")
	}
	p.depth--
	return o
}

// constantValue is the value of o, which cannot wait for a label that is defined further on.
func (a *assembler) constantValue(o operand) int32 {
	if o.kind != symbolic {
		return o.value
	}
	address, defined := a.labels[o.text]
	if !defined {
		a.fail(o.place, "%s must be defined before this line", clip(o.text))
	}
	return address + o.value
}

func (p *parser) apply(operator token, left, right operand) operand {
	switch {
	case operator.is("+") && right.kind == constant:
		left.value += right.value
		left.isSum = true
		return left
	case operator.is("-") && right.kind == constant:
		left.value -= right.value
		left.isSum = true
		return left
	case operator.is("+") && left.kind == constant:
		right.value += left.value
		right.isSum = true
		return right
	}
	x := p.constantValue(left)
	y := p.constantValue(right)
	return operand{place: left.place, kind: constant, value: p.calculate(operator, x, y)}
}

func (p *parser) calculate(operator token, x, y int32) int32 {
	switch operator.text {
	case "|":
		return x | y
	case "^":
		return x ^ y
	case "&":
		return x & y
	case "<<":
		return x << uint32(y)
	case ">>":
		return x >> uint32(y)
	case "+":
		return x + y
	case "-":
		return x - y
	case "*":
		return x * y
	}
	if y == 0 {
		p.fail(operator.place, "division by zero")
		return 0
	}
	return x / y
}
