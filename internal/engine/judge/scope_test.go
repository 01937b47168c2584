package judge

import (
	"math/rand/v2"
	"testing"

	"github.com/nano/nano/ir"
)

// However scopes grow and are visited, rerooting finds what a plain walk up the parents does.
func TestLookupsAgreeWithAWalk(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		var s scopes
		all := []*scope{{}}
		recent := func() *scope { return all[max(0, len(all)-1-random.IntN(1+random.IntN(len(all))))] }
		for range 2000 {
			in, k := recent(), key{id: random.Int32N(40)}
			switch random.IntN(8) {
			case 0:
				child := &scope{}
				if random.IntN(10) > 0 {
					s.link(child, all[max(0, len(all)-1-random.IntN(3))])
				}
				all = append(all, child)
			case 1:
				if in.parent == nil {
					s.link(in, recent())
				}
			case 2:
				s.add(in, k, nil, &ir.Node{})
			default:
				if got := s.find(in, k); got != walk(in, k) {
					t.Fatalf("seed %d: found %v, want %v", seed, got, walk(in, k))
				}
			}
		}
	}
}

func walk(in *scope, k key) (found *entry) {
	for ; in != nil && found == nil; in = in.parent {
		for _, e := range in.entries {
			if e.key == k {
				found = e
			}
		}
	}
	return found
}
