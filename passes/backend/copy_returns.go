package backend

import (
	"slices"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/pass"
)

// copyReturns, from machine to machine, parts the paths through a function so that they need not share a frame.
//
//	li %r, 1; JUMP done   ...   done: COPY $v0, %r; RETURN 1
//	li %r, 1; COPY $v0, %r; RETURN 1
//
// Each edge to a short return gets its own copy, so a path with no call shares no epilogue with those that have one.
// A branch into a loop goes by way of an empty block, where a frame can be made or a value loaded just once.
func copyReturns(c *pass.Context, p *machine.Program) (*machine.Program, error) {
	return reroute(c, p, func(s *straightener) {
		s.unshareReturns()
		s.addPreheaders()
	})
}

const (
	shortReturn    = 4 // instructions
	maxReturnsMade = 8 // in one function, since each will have an epilogue
)

// unshareReturns goes from the last block to the first, so that what is copied has had its own return put on.
func (s *straightener) unshareReturns() {
	made := 0
	takes := func(b int32) bool {
		if made == maxReturnsMade || b == machine.NoBlock || s.parts[b].entrances < 2 || !s.isShortEnd(b, shortReturn) {
			return false
		}
		made++
		return true
	}
	for b := int32(len(s.parts)) - 1; b >= 0; b-- {
		p := s.parts[b]
		if p.entrances == 0 {
			continue
		}
		if takes(p.yes) {
			copied := s.clone(p.yes)
			s.parts[b].yes = copied
		}
		switch {
		case !takes(p.next):
		case p.branch == nil:
			s.append(b, p.next)
		default:
			copied := s.clone(p.next)
			s.parts[b].next, s.parts[b].follower = copied, copied
		}
	}
}

func (s *straightener) clone(b int32) int32 {
	s.parts[b].entrances--
	copied := s.parts[b]
	copied.follower, copied.leader, copied.entrances = 0, 0, 1
	s.parts = append(s.parts, copied)
	return int32(len(s.parts) - 1)
}

// addPreheaders puts a block in front of each loop that a branch enters, unless the block there is the loop's own.
func (s *straightener) addPreheaders() {
	before := int32(0)
	for b := range int32(len(s.outline.Blocks)) {
		if s.parts[b].entrances == 0 {
			continue
		}
		if s.outline.Blocks[b].Heads && (s.parts[before].next != b || !s.outline.GoesBack(before, b)) {
			s.addPreheader(b)
		}
		before = b
	}
}

func (s *straightener) addPreheader(header int32) {
	entries := slices.DeleteFunc(slices.Collect(s.outline.Predecessors(header)), func(from int32) bool { return s.outline.GoesBack(from, header) })
	if !slices.ContainsFunc(entries, func(from int32) bool { return s.parts[from].branch != nil }) {
		return
	}
	preheader := int32(len(s.parts))
	for _, from := range entries {
		for _, edge := range [...]*int32{&s.parts[from].yes, &s.parts[from].next} {
			if *edge == header {
				*edge = preheader
			}
		}
	}
	s.parts[header].leader = preheader
	s.parts = append(s.parts, part{label: s.parts[header].label, yes: machine.NoBlock, next: header})
}
