package sexpr

// ParseNext reads the term that starts at an offset of a longer text, and gives the offset after it.
func ParseNext(text string, from int) (t *Term, next int, err *Error) {
	p := &parser{text: text, at: from}
	t, err = p.term(0)
	return t, p.at, err
}
