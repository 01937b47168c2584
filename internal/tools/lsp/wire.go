package lsp

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// maxMessage is the most bytes that one message may have.
const maxMessage = 64 << 20

// wire carries messages, each after a header that gives its length.
// The library's own connection ends at the first bad message, so only its encoding is used.
type wire struct {
	in   *bufio.Reader
	out  io.Writer
	lock sync.Mutex // of out
}

// badMessage is the error of a message that cannot be read, after which the next one can.
type badMessage struct{ reply *jsonrpc2.Error }

func (b badMessage) Error() string { return b.reply.Message }

// read gives the next message. Any error but a badMessage is the end of the input.
func (w *wire) read() (jsonrpc2.Message, error) {
	length, err := w.readHeader()
	if err != nil {
		return nil, err
	}
	if length > maxMessage {
		if _, err := io.CopyN(io.Discard, w.in, length); err != nil {
			return nil, err
		}
		return nil, badMessage{jsonrpc2.Errorf(jsonrpc2.InvalidRequest, "the message is larger than the limit of %d MiB", maxMessage>>20)}
	}
	body := make([]byte, length)
	if _, err := io.ReadFull(w.in, body); err != nil {
		return nil, err
	}
	message, err := jsonrpc2.DecodeMessage(body)
	if err != nil {
		reply, isCoded := errors.AsType[*jsonrpc2.Error](err)
		if !isCoded {
			reply = jsonrpc2.NewError(jsonrpc2.ParseError, err.Error())
		}
		return nil, badMessage{reply}
	}
	return message, nil
}

// readHeader passes over all else until it has a length and then a blank line. So it finds its feet again after a wrong length.
func (w *wire) readHeader() (int64, error) {
	length := int64(-1)
	for {
		line, err := w.in.ReadSlice('\n')
		if errors.Is(err, bufio.ErrBufferFull) {
			continue
		}
		if err != nil {
			return 0, err
		}
		if len(bytes.TrimSpace(line)) == 0 && length >= 0 {
			return length, nil
		}
		_, number, isLength := bytes.Cut(bytes.ToLower(line), []byte("content-length:"))
		if isLength {
			length, err = strconv.ParseInt(string(bytes.TrimSpace(number)), 10, 64)
		}
		if err != nil {
			length = -1
		}
	}
}

// write sends a message. If the editor has gone, the input ends too, so there is no error to give.
func (w *wire) write(message jsonrpc2.Message) {
	body := jsonrpc2.AppendMessage(nil, message)
	w.lock.Lock()
	defer w.lock.Unlock()
	_, _ = fmt.Fprintf(w.out, "Content-Length: %d\r\n\r\n%s", len(body), body)
}

func (w *wire) notify(method string, params any) {
	if encoded, err := protocol.Marshal(params); err == nil {
		w.write(jsonrpc2.NewNotification(method, encoded))
	}
}

// ask sends a request whose answer does not matter.
func (w *wire) ask(id, method string, params any) {
	var encoded []byte
	if params != nil {
		encoded, _ = protocol.Marshal(params)
	}
	w.write(jsonrpc2.NewCall(jsonrpc2.NewStringID(id), method, encoded))
}

func (w *wire) reply(id jsonrpc2.ID, result any, err error) {
	var encoded []byte
	if err == nil {
		encoded, err = protocol.Marshal(result)
	}
	w.write(jsonrpc2.NewResponse(id, encoded, err))
}

// decode reads the parameters of a message.
func decode[Params any](encoded []byte) (*Params, error) {
	params := new(Params)
	if err := protocol.Unmarshal(encoded, params); err != nil {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "the parameters are not valid: %v", err)
	}
	return params, nil
}
