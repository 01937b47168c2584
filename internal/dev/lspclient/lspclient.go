// Package lspclient plays the editor for tests and benchmarks. It shares no code with the server, and none with its library.
package lspclient

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/textproto"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"
)

// Object is a JSON object to send.
type Object = map[string]any

// Message is whatever a server may send.
type Message struct {
	ID     json.RawMessage
	Method string
	Params json.RawMessage
	Result json.RawMessage
	Error  *struct {
		Code    int
		Message string
	}
}

// Range is a range of a document.
type Range struct{ Start, End struct{ Line, Character int } }

func (r Range) String() string {
	return fmt.Sprintf("%d:%d-%d:%d", r.Start.Line, r.Start.Character, r.End.Line, r.End.Character)
}

// Published is the diagnostics of one version of a document.
type Published struct {
	URI         string
	Version     int
	Diagnostics []struct {
		Range   Range
		Message string
	}
}

// String gives a line for each diagnostic.
func (p Published) String() string {
	var lines []string
	for _, d := range p.Diagnostics {
		lines = append(lines, d.Range.String()+" "+d.Message)
	}
	return strings.Join(lines, "\n")
}

// Client is one end of a conversation. After its first error it does nothing, and Err has that.
type Client struct {
	In  io.Writer
	Err error

	out    *textproto.Reader
	lastID int
	// unread holds the messages that came while another was awaited.
	unread []Message
}

// New makes a client that writes to a server's input, and reads its output.
func New(in io.Writer, out io.Reader) *Client {
	return &Client{In: in, out: textproto.NewReader(bufio.NewReader(out))}
}

// URI gives that of an absolute path.
func URI(path string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}

// At gives the parameters of a request about a position.
func At(uri string, line, character int) Object {
	return Object{"textDocument": Object{"uri": uri}, "position": Object{"line": line, "character": character}}
}

// Write sends any body, with the right header.
func (c *Client) Write(body string) {
	if c.Err == nil {
		_, c.Err = fmt.Fprintf(c.In, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
}

func (c *Client) send(message Object) {
	message["jsonrpc"] = "2.0"
	body, _ := json.Marshal(message) // it holds only maps, lists, strings and numbers
	c.Write(string(body))
}

// Notify sends a notification.
func (c *Client) Notify(method string, params Object) {
	c.send(Object{"method": method, "params": params})
}

// Start sends a request, and gives its number.
func (c *Client) Start(method string, params Object) int {
	c.lastID++
	c.send(Object{"id": c.lastID, "method": method, "params": params})
	return c.lastID
}

// Reply waits for the reply to a request.
func (c *Client) Reply(id int) Message {
	return c.Await(func(m Message) bool { return m.Method == "" && string(m.ID) == strconv.Itoa(id) })
}

// Call sends a request, and waits for its reply.
func (c *Client) Call(method string, params Object) Message { return c.Reply(c.Start(method, params)) }

// Open opens a document as version 1.
func (c *Client) Open(uri, text string) {
	c.Notify("textDocument/didOpen", Object{"textDocument": Object{"uri": uri, "languageId": "", "version": 1, "text": text}})
}

// Edit replaces a part of one line.
func (c *Client) Edit(uri string, version, line, from, to int, text string) {
	place := Object{"start": Object{"line": line, "character": from}, "end": Object{"line": line, "character": to}}
	c.Notify("textDocument/didChange", Object{
		"textDocument":   Object{"uri": uri, "version": version},
		"contentChanges": []Object{{"range": place, "text": text}},
	})
}

// Diagnostics waits for the next diagnostics of a document that are of some version, or of none if that is 0.
func (c *Client) Diagnostics(uri string, version int) (published Published) {
	c.Await(func(m Message) bool {
		published = Published{}
		if m.Method != "textDocument/publishDiagnostics" || json.Unmarshal(m.Params, &published) != nil {
			return false
		}
		got, _ := url.PathUnescape(published.URI)
		want, _ := url.PathUnescape(uri)
		return got == want && published.Version == version
	})
	return published
}

// Await takes the first message that is wanted.
func (c *Client) Await(wanted func(Message) bool) Message {
	for i := 0; c.Err == nil; i++ {
		if i == len(c.unread) {
			c.unread = append(c.unread, c.read())
		}
		m := c.unread[i]
		if wanted(m) {
			c.unread = append(c.unread[:i], c.unread[i+1:]...)
			return m
		}
	}
	return Message{}
}

func (c *Client) read() (m Message) {
	header, err := c.out.ReadMIMEHeader()
	length, _ := strconv.Atoi(header.Get("Content-Length"))
	body := make([]byte, length)
	if err == nil {
		_, err = io.ReadFull(c.out.R, body)
	}
	if err == nil {
		err = json.Unmarshal(body, &m)
	}
	c.Err = err
	return m
}
