package grammar

import "slices"

// MaxReadings is how many readings of the contextual keywords are followed at once.
const MaxReadings = 64

// A Choice is a token that is a name, but may also be read as a contextual keyword.
type Choice struct {
	At      int // the index of the token
	Keyword Symbol
}

// Chosen says how far ChooseKeywords got.
type Chosen struct {
	// Read counts the tokens that some reading could take: all of them, unless there is a syntax error.
	Read int
	// Dropped is whether there were ever more than MaxReadings.
	Dropped bool
}

// ChooseKeywords decides which names are keywords, and changes them in tokens.
// choices is in the order of the tokens.
//
//	for := 1                 ⇒  ID := INT
//	for x := 1 upto 3 do …   ⇒  for ID := INT upto INT do …
//
// A word is a name whenever the program can be parsed so, earlier words first. So
// a program that parsed before its grammar gained a keyword is read as it was.
//
// As in GLR parsing, the stack forks at each choice and the readings run side by
// side. One that gets stuck is dropped, and of two that reach the same stack, the
// later. That takes any amount of lookahead, with any table, in linear time.
// If all get stuck, tokens is left with the reading that got furthest.
func ChooseKeywords(p Parser, tokens []Symbol, choices []Choice) Chosen {
	c := chooser{parser: p, live: []*reading{{stack: p.Begin()}}}
	var chosen Chosen
	var keywords *keywordList
	for chosen.Read < len(tokens) && len(c.live) > 0 {
		var choice *Choice
		if len(choices) > 0 && choices[0].At == chosen.Read {
			choice = &choices[0]
			choices = choices[1:]
		}
		keywords = c.live[0].keywords
		c.advance(tokens[chosen.Read], choice)
		if len(c.live) > MaxReadings {
			c.spare = append(c.spare, c.live[MaxReadings:]...)
			c.live = c.live[:MaxReadings]
			chosen.Dropped = true
		}
		if len(c.live) > 0 {
			keywords = c.live[0].keywords
			chosen.Read++
		}
	}
	for k := keywords; k != nil; k = k.earlier {
		tokens[k.At] = k.Keyword
	}
	return chosen
}

// A reading is one way to take the choices so far.
type reading struct {
	stack    Stack
	keywords *keywordList // the choices that it took as keywords
	// shared counts the entries at the bottom of the stack that are as they were when
	// a single reading last forked. Forking and comparing skip them, however deep the stack.
	shared int
}

type keywordList struct {
	Choice
	earlier *keywordList
}

type chooser struct {
	parser Parser
	live   []*reading // the preferred one first
	next   []*reading // those that have taken the current token
	spare  []*reading // dropped ones, whose stacks are used again
}

// advance gives each reading the next token: as it is, and then as a keyword if there is a choice.
func (c *chooser) advance(token Symbol, choice *Choice) {
	if choice != nil && len(c.live) == 1 {
		c.shareAllOf(c.live[0])
	}
	c.next = c.next[:0]
	for _, r := range c.live {
		if choice == nil {
			c.take(r, token)
			continue
		}
		asKeyword := c.fork(r)
		asKeyword.keywords = &keywordList{*choice, r.keywords}
		c.take(r, token)
		c.take(asKeyword, choice.Keyword)
	}
	c.live, c.next = c.next, c.live
}

// shareAllOf makes the stack of the only reading the one that shared refers to.
func (c *chooser) shareAllOf(only *reading) {
	for _, r := range c.spare {
		r.shared = min(r.shared, only.shared)
	}
	only.shared = len(only.stack)
}

func (c *chooser) fork(r *reading) *reading {
	if len(c.spare) == 0 {
		c.spare = append(c.spare, &reading{})
	}
	twin := c.spare[len(c.spare)-1]
	c.spare = c.spare[:len(c.spare)-1]
	common := min(twin.shared, r.shared)
	twin.stack = append(twin.stack[:common], r.stack[common:]...)
	twin.shared = r.shared
	return twin
}

// take keeps a reading if it can shift the token, and then differs from those before it.
func (c *chooser) take(r *reading, token Symbol) {
	if r.shift(c.parser, token) && !slices.ContainsFunc(c.next, r.hasSameStack) {
		c.next = append(c.next, r)
	} else {
		c.spare = append(c.spare, r)
	}
}

// shift runs the parser until it has shifted the token or is stuck.
func (r *reading) shift(p Parser, token Symbol) bool {
	for token != Unknown && len(r.stack) <= MaxStack {
		depth := len(r.stack)
		var move Move
		r.stack, move = p.Step(r.stack, token)
		untouched := max(0, min(depth, len(r.stack))-1)
		r.shared = min(r.shared, untouched)
		if move.Kind == Shift || move.Kind == Stuck {
			return move.Kind == Shift
		}
	}
	return false
}

func (r *reading) hasSameStack(other *reading) bool {
	common := min(r.shared, other.shared)
	return slices.Equal(r.stack[common:], other.stack[common:])
}
