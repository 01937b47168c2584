package diag

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// MaxFileSize is the most bytes that any input may have.
const MaxFileSize = 256 << 20

// ReadFile reads and decodes a file.
func ReadFile(path string) (*File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	return readAndClose(path, f)
}

// ReadFS is ReadFile for a file of an fs.FS.
func ReadFS(files fs.FS, path string) (*File, error) {
	if !fs.ValidPath(path) {
		return nil, unreadable(path, errors.New("it is outside the folder"))
	}
	f, err := files.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	return readAndClose(path, f)
}

func readAndClose(path string, f fs.File) (*File, error) {
	defer func() { _ = f.Close() }()
	info, err := f.Stat()
	switch {
	case err != nil:
		return nil, unreadable(path, err)
	case info.IsDir():
		return nil, NewFile(path, "").Errorf(Span{}, Input, "this is a folder; name a file in it")
	case info.Size() > MaxFileSize:
		return nil, tooLarge(path)
	}
	return read(path, f, int(info.Size()))
}

// Read reads and decodes a stream.
func Read(name string, r io.Reader) (*File, error) { return read(name, r, 0) }

func read(name string, r io.Reader, likelySize int) (*File, error) {
	data := bytes.NewBuffer(make([]byte, 0, likelySize+bytes.MinRead))
	if _, err := data.ReadFrom(io.LimitReader(r, MaxFileSize+1)); err != nil {
		return nil, unreadable(name, err)
	}
	if data.Len() > MaxFileSize {
		return nil, tooLarge(name)
	}
	return Decode(name, data.Bytes())
}

func tooLarge(name string) *Error {
	return NewFile(name, "").Errorf(Span{}, Input, "the file is larger than the limit of %d MiB", MaxFileSize>>20)
}

func unreadable(name string, err error) *Error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return &Error{Class: Unreadable, Message: "cannot read " + name + ": " + err.Error()}
}

// Decode turns a file as people save it into UTF-8 with \n line ends. It is
// the one place that knows about byte-order marks, UTF-16, Windows-1252, CR and Ctrl-Z.
func Decode(name string, data []byte) (*File, error) {
	if bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")) {
		return nil, NewFile(name, "").Errorf(Span{}, Input, "the file is in UTF-32; save it as UTF-8")
	}
	if order, ok := utf16Order(data); ok {
		decoded, err := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data)
		if err != nil || len(data)%2 != 0 {
			return nil, NewFile(name, "").Errorf(Span{}, Input, "the file starts as UTF-16 but is cut short or damaged")
		}
		data = decoded
	}
	if isBinary(data) {
		return nil, NewFile(name, "").Errorf(Span{}, Input, "this is a binary file, not text")
	}
	text := strings.TrimPrefix(string(data), "\uFEFF")
	if !utf8.ValidString(text) {
		text = fromWindows1252(text)
	}
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	}
	if before, ok := strings.CutSuffix(strings.TrimRight(text, "\n"), "\x1a"); ok {
		text = before
	}
	return NewFile(name, text), nil
}

// ByteOrderMark names the encoding whose mark starts some bytes, or gives "".
func ByteOrderMark(data []byte) string {
	switch {
	case bytes.HasPrefix(data, []byte("\uFEFF")):
		return "UTF-8"
	case bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")):
		return "UTF-16"
	}
	return ""
}

// utf16Order knows UTF-16 by its mark, or else by two ASCII characters at the start.
func utf16Order(data []byte) (unicode.Endianness, bool) {
	ascii := func(high, low int) bool {
		return len(data) >= 4 && data[high] == 0 && data[high+2] == 0 && data[low] != 0 && data[low+2] != 0
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe")) || ascii(1, 0):
		return unicode.LittleEndian, true
	case bytes.HasPrefix(data, []byte("\xfe\xff")) || ascii(0, 1):
		return unicode.BigEndian, true
	}
	return unicode.BigEndian, false
}

// isBinary lets a stray NUL through, so that the reader can point at it.
func isBinary(data []byte) bool {
	head := data[:min(len(data), 8192)]
	zeros := bytes.Count(head, []byte{0})
	return zeros > 8 || zeros > 0 && !utf8.Valid(data)
}

// fromWindows1252 converts only the bytes that are not UTF-8, so a file
// pasted together from both encodings keeps every character.
func fromWindows1252(text string) string {
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
		}
		out.WriteRune(r)
		text = text[size:]
	}
	return out.String()
}
