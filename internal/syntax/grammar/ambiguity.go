package grammar

import "fmt"

// Parses is what a grammar makes of one sentence, with precedence left aside.
type Parses struct {
	Trees       int
	AtLeast     bool         // there may be more trees than were counted
	Derivations []Derivation // the first two
}

// ParseAll counts the parse trees of a sentence, for any grammar without markers.
func ParseAll(g *Grammar, sentence []Symbol) (Parses, error) {
	limit := MaxTrees
	if CheckAcyclic(g) != nil {
		limit = 2 // a cycle would count up for ever
	}
	e := newEnumerator(g, limit)
	for _, t := range sentence {
		e.within += string(rune(t))
	}
	text := e.within
	e.within += string(rune(End))
	for e.length < len(sentence) {
		if !e.lengthen() {
			return Parses{}, fmt.Errorf("a sentence of %d tokens is too long to find all its trees with this grammar", len(sentence))
		}
	}
	for _, p := range e.sentences() {
		if p.text == text {
			return Parses{p.trees, p.trees == limit, p.derivations}, nil
		}
	}
	return Parses{}, nil
}

// Search is the outcome of a bounded search for an ambiguous sentence.
type Search struct {
	Found     bool
	Witness   []Symbol // a shortest sentence with two trees
	Sentences []int    // how many there are of each length that was searched in full
}

// FindAmbiguity looks at the sentences of a grammar without markers in order of
// length, up to maxLength or until the work runs out. To find nothing proves nothing.
func FindAmbiguity(g *Grammar, maxLength int) Search {
	var search Search
	for e := newEnumerator(g, 2); e.length < maxLength && e.lengthen(); {
		search.Sentences = append(search.Sentences, len(e.sentences()))
		for _, p := range e.sentences() {
			if p.trees > 1 {
				search.Found, search.Witness = true, p.symbols()
				return search
			}
		}
	}
	return search
}

// Sentences lists the sentences of a grammar without markers that have at most
// maxLength tokens, shortest first. It reports false if there are too many.
func Sentences(g *Grammar, maxLength int) ([][]Symbol, bool) {
	var sentences [][]Symbol
	for e := newEnumerator(g, 1); e.length < maxLength; {
		if !e.lengthen() {
			return sentences, false
		}
		for _, p := range e.sentences() {
			sentences = append(sentences, p.symbols())
		}
	}
	return sentences, true
}
