// Package diag holds source files, places in them, and the errors that point there.
package diag

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

// Span is the bytes from Start up to End of a File.
type Span struct{ Start, End int32 }

// SpanOf is the span between two offsets.
func SpanOf(start, end int) Span { return Span{int32(start), int32(end)} }

// Position is a line and a column, both from 1. A column counts characters, and a tab is one.
type Position struct{ Line, Column int }

func (p Position) String() string { return fmt.Sprintf("%d:%d", p.Line, p.Column) }

// File is a named UTF-8 text whose lines end in \n.
type File struct {
	Name string
	Text string

	indexed    sync.Once
	lineStarts []int32
	// lineAt has the line on which each stretch of the text starts, so that a line needs no search.
	lineAt []int32
	// trailing lists the offsets of the bytes that continue a character, so
	// that a column costs two searches however long its line is.
	trailing []int32
	// absent holds positions that a dump names and Text lacks. They take the offsets past its end.
	absent []Position
}

// NewFile wraps text that is already decoded.
func NewFile(name, text string) *File { return &File{Name: name, Text: text} }

func (f *File) index() {
	f.indexed.Do(func() {
		f.lineStarts = append(f.lineStarts, 0)
		f.lineAt = make([]int32, len(f.Text)/stretch+1)
		for k := range f.lineAt {
			f.lineAt[k] = int32(len(f.lineStarts))
			f.indexBetween(k*stretch, min((k+1)*stretch, len(f.Text)))
		}
	})
}

// stretch is how many bytes share an entry of lineAt.
const stretch = 32

func (f *File) indexBetween(start, end int) {
	for i := start; i < end; i++ {
		if f.Text[i] == '\n' {
			f.lineStarts = append(f.lineStarts, int32(i+1))
		} else if !utf8.RuneStart(f.Text[i]) {
			f.trailing = append(f.trailing, int32(i))
		}
	}
}

// Position gives the line and column of an offset.
func (f *File) Position(offset int32) Position {
	past := int(offset) - len(f.Text) - 1
	if past >= 0 && past < len(f.absent) {
		return f.absent[past]
	}
	f.index()
	offset = max(0, min(offset, int32(len(f.Text))))
	line := int(f.lineAt[offset/stretch])
	for line < len(f.lineStarts) && f.lineStarts[line] <= offset {
		line++
	}
	start := f.lineStarts[line-1]
	if len(f.trailing) == 0 {
		return Position{line, int(offset-start) + 1}
	}
	before, _ := slices.BinarySearch(f.trailing, start)
	upTo, _ := slices.BinarySearch(f.trailing, offset)
	return Position{line, int(offset-start) - (upTo - before) + 1}
}

// SpanAt is the inverse of Position. It also serves for a position that the
// text lacks, as when a run resumes from a dump and only the source's name is
// known. It is not safe for concurrent use.
func (f *File) SpanAt(p Position) Span {
	if offset, ok := f.offsetOf(p); ok {
		return SpanOf(offset, offset)
	}
	n := len(f.absent)
	if n == 0 || f.absent[n-1] != p {
		f.absent = append(f.absent, p)
	}
	offset := len(f.Text) + len(f.absent)
	return SpanOf(offset, offset)
}

func (f *File) offsetOf(p Position) (int, bool) {
	line := f.Line(p.Line)
	if p.Line < 1 || p.Line > len(f.lineStarts) || p.Column < 1 || p.Column > len(line)+1 {
		return 0, false
	}
	start := int(f.lineStarts[p.Line-1])
	if len(f.trailing) == 0 {
		return start + p.Column - 1, true
	}
	column := 1
	for i := range line {
		if column == p.Column {
			return start + i, true
		}
		column++
	}
	return start + len(line), column == p.Column
}

// Line gives a line without its end, or "" if there is no such line.
func (f *File) Line(number int) string {
	f.index()
	if number < 1 || number > len(f.lineStarts) {
		return ""
	}
	end := len(f.Text)
	if number < len(f.lineStarts) {
		end = int(f.lineStarts[number])
	}
	return strings.TrimSuffix(f.Text[f.lineStarts[number-1]:end], "\n")
}

// Where gives the start of a span as FILE:LINE:COL.
func (f *File) Where(span Span) string {
	return f.Name + ":" + f.Position(span.Start).String()
}
