package pass

import "github.com/nano/nano/internal/diag"

// Source is the value of the dialect source: a program's text.
type Source struct{ File *diag.File }

// Size counts the bytes.
func (s *Source) Size() int { return len(s.File.Text) }
