//go:build js

// Command wasm is nano for the playground's worker. It talks to page/worker.ts through the global nanoWorker.
package main

import (
	"context"
	"errors"
	"runtime/debug"
	"syscall/js"

	"github.com/nano/nano/internal/base/graphviz"
	"github.com/nano/nano/internal/tools/playground"
)

func main() {
	debug.SetGCPercent(400) // the collector has no thread of its own here
	worker := js.Global().Get("nanoWorker")
	graphviz.Library = func(graph string) (string, error) {
		drawn := worker.Call("layOut", graph)
		if drawn.Get("error").Truthy() {
			return "", errors.New(drawn.Get("error").String())
		}
		return drawn.Get("svg").String(), nil
	}
	// A function that JavaScript calls may not wait for other goroutines, so it only hands its request on.
	requests := make(chan string, 1)
	worker.Set("ask", js.FuncOf(func(_ js.Value, args []js.Value) any {
		requests <- args[0].String()
		return nil
	}))
	var session playground.Session
	for request := range requests {
		answer, err := session.Answer(context.Background(), []byte(request), stream{worker, "stdout"}, stream{worker, "stderr"})
		if err != nil {
			worker.Call("fail", err.Error())
		} else {
			worker.Call("answer", string(answer))
		}
	}
}

// stream passes what a command writes on to the page.
type stream struct {
	worker js.Value
	name   string
}

func (s stream) Write(data []byte) (int, error) {
	bytes := js.Global().Get("Uint8Array").New(len(data))
	js.CopyBytesToJS(bytes, data)
	s.worker.Call("write", s.name, bytes)
	return len(data), nil
}
