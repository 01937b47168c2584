package grammar

import "slices"

const (
	// maxRepairs is how many places Mend repairs before it gives up the rest of the input.
	maxRepairs = 100
	// maxMadeUp is how many tokens one repair may make up, and maxMadeUpAtEnd how many once the input has ended.
	maxMadeUp, maxMadeUpAtEnd = 16, 1000
	// To pass over a token costs more than to make one up, since what was written should stay.
	madeUpCost, skipCost = 4, 14
	// trustedTokens must parse after a repair.
	trustedTokens = 2
	// maxMendWork bounds the stack entries that all trials copy.
	maxMendWork = 10 * maxRecoveryWork
)

// Repair puts made-up tokens in the place of those from At up to End.
type Repair struct {
	At, End int
	MadeUp  []Symbol
}

// Mend finds repairs that turn tokens, of which the last is End, into a sentence. An editor needs a tree for any text.
// Where several tokens would do, it makes up the preferred one. It gives false if that would take too long.
//
// The method is Röhrich's: follow a short way to finish the sentence, until the input can take over again.
func Mend(p Parser, tokens []Symbol, preferred Symbol) (repairs []Repair, ok bool) {
	m := mender{recovery: recovery{parser: p, tokens: tokens}, terminals: []Symbol{preferred}}
	for t := End + 1; p.Grammar().IsTerminal(t); t++ {
		if t != preferred {
			m.terminals = append(m.terminals, t)
		}
	}
	m.endings = endingsOf(p.Grammar().AsWritten())
	from := restart{stack: p.Begin()}
	for {
		bad := m.reach(from, len(tokens))
		if bad == len(tokens) {
			return repairs, true
		}
		before := run{parser: p, stack: slices.Clone(from.stack)}
		before.read(tokens[from.at:bad])
		way, found := m.resume(before.stack, bad, len(repairs) >= maxRepairs)
		if !found {
			return nil, false
		}
		repairs = append(repairs, Repair{bad, way.at, way.madeUp})
		from = restart{stack: way.stack, at: way.at}
	}
}

type mender struct {
	recovery
	terminals []Symbol // in the order in which to try them
	endings   map[Symbol][][]Symbol
}

// endingsOf lists a shortest sentence for the rest of each rule from each place in it, under its first token.
func endingsOf(g *Grammar) map[Symbol][][]Symbol {
	const longest = 64
	shortest := ShortestSentences(g)
	endings := map[Symbol][][]Symbol{}
	for _, rule := range g.Rules {
		for at := len(rule.Right) - 1; at >= 0 && shortest.Productive(rule.Right[at]) && shortest.Len(rule.Right[at:]...) <= longest; at-- {
			ending := shortest.Sentence(rule.Right[at:]...)
			isKnown := func(other []Symbol) bool { return slices.Equal(other, ending[1:]) }
			if len(ending) > 1 && !slices.ContainsFunc(endings[ending[0]], isKnown) {
				endings[ending[0]] = append(endings[ending[0]], ending[1:])
			}
		}
	}
	return endings
}

// detour is the stack after some made-up tokens, and the token of the input to go on with.
type detour struct {
	stack  Stack
	madeUp []Symbol
	at     int
	// floor is the lowest that the stack has been on the way.
	floor int
}

// resume finds a way past a bad token. The last resort is to skip all the rest, and finish the sentence.
func (m *mender) resume(stack Stack, bad int, givesUp bool) (detour, bool) {
	end := len(m.tokens) - 1
	start := detour{stack: stack, floor: len(stack)}
	if bad < end && !givesUp {
		ways := append([]detour{start}, m.successors(start)...)
		best, found := m.best(ways, bad)
		if found && best.at == bad && m.reach(restart{stack: best.stack, at: bad}, bad+horizon) == min(bad+horizon, len(m.tokens)) {
			return best, true // one token was missing
		}
		ways = append(ways, m.finish(start, maxMadeUp)...)
		for first := bad; first < end && m.work < maxMendWork/2; first += quietTokens {
			if best, found := m.best(ways, first); found {
				return best, true
			}
		}
	}
	ways := append([]detour{start}, m.finish(start, maxMadeUpAtEnd)...)
	last := ways[len(ways)-1]
	last.at = end
	return last, m.accepts(last)
}

// best tries each way with each of the next few tokens, and picks the cheapest. Each token
// short of the horizon at which a way gets stuck costs 1, since it will take another repair.
func (m *mender) best(ways []detour, first int) (best detour, found bool) {
	bestCost := 0
	for at := first; at < min(first+quietTokens, len(m.tokens)); at++ {
		for _, way := range ways {
			reach := m.reach(restart{stack: way.stack, at: at}, first+horizon)
			cost := madeUpCost*len(way.madeUp) + skipCost*(at-first)
			if reach < len(m.tokens)-1 { // to finish the sentence loses nothing
				cost += first + horizon - reach
			}
			isTrusted := reach >= min(at+trustedTokens, len(m.tokens))
			if isTrusted && (!found || cost < bestCost) {
				best, bestCost, found = detour{stack: way.stack, madeUp: way.madeUp, at: at}, cost, true
			}
		}
	}
	return best, found
}

// successors makes up each token that can come next.
func (m *mender) successors(from detour) (ways []detour) {
	for _, t := range m.terminals {
		if way, fits := m.after(from, t); fits {
			ways = append(ways, way)
		}
	}
	return ways
}

// leaps gives the successors, and then the ways that go on from them to the end of some rule.
func (m *mender) leaps(from detour) []detour {
	steps := m.successors(from)
	ways := slices.Clone(steps)
	for _, step := range steps {
		for _, rest := range m.endings[step.madeUp[len(step.madeUp)-1]] {
			way, fits := step, true
			for i := 0; i < len(rest) && fits; i++ {
				way, fits = m.after(way, rest[i])
			}
			if fits {
				ways = append(ways, way)
			}
		}
	}
	return ways
}

// after makes up one token, if it fits.
func (m *mender) after(from detour, t Symbol) (way detour, fits bool) {
	m.work += len(from.stack) + trialCost
	m.scratch = append(m.scratch[:0], from.stack...)
	floor := from.floor
	for len(m.scratch) <= MaxStack {
		var move Move
		m.scratch, move = m.parser.Step(m.scratch, t)
		floor = min(floor, len(m.scratch))
		switch move.Kind {
		case Stuck:
			return detour{}, false
		case Shift:
			return detour{stack: slices.Clone(m.scratch), madeUp: append(slices.Clip(from.madeUp), t), floor: floor}, true
		}
	}
	return detour{}, false
}

func (m *mender) accepts(way detour) bool { return m.try(way.stack, End) == 1 }

// finish gives each step of a short way to the end of a sentence, or about as many as a limit allows.
func (m *mender) finish(from detour, limit int) (steps []detour) {
	for len(steps) < limit && !m.accepts(from) {
		closing := m.close(detour{stack: from.stack, floor: from.floor})
		if closing == nil {
			break
		}
		for _, t := range closing {
			from, _ = m.after(from, t)
			steps = append(steps, from)
		}
	}
	return steps
}

// close finds a few tokens that end something that is open, and so lower the floor. It widens its search until it does.
func (m *mender) close(from detour) []Symbol {
	for width := 1; m.work < maxMendWork; width *= 2 {
		closing := m.search(from, width)
		if closing != nil {
			return closing
		}
		m.work += width // in case no token fits at all
	}
	return nil
}

// search goes breadth first. Stacks of one height and with the same top mostly go on alike, so it follows only a few of them.
func (m *mender) search(from detour, width int) []Symbol {
	type shape struct {
		height int
		top    int32
	}
	followed := map[shape][]Stack{}
	for queue := []detour{from}; len(queue) > 0 && m.work < maxMendWork; queue = queue[1:] {
		lowest := from
		for _, way := range m.leaps(queue[0]) {
			if m.accepts(way) {
				return way.madeUp
			}
			if way.floor < lowest.floor && (lowest.madeUp == nil || len(way.madeUp) <= len(lowest.madeUp)) {
				lowest = way
			}
			s := shape{len(way.stack), way.stack[len(way.stack)-1]}
			isNew := !slices.ContainsFunc(followed[s], func(other Stack) bool { return slices.Equal(other, way.stack) })
			if isNew && len(followed[s]) < width && s.height <= len(from.stack)+maxMadeUp+width {
				followed[s] = append(followed[s], way.stack)
				queue = append(queue, way)
			}
		}
		if lowest.madeUp != nil {
			return lowest.madeUp
		}
	}
	return nil
}
