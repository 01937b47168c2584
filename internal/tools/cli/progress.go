package cli

import (
	"os"
	"sync"
)

// progress keeps a count of finished tests on the last line of a terminal. Elsewhere it writes nothing.
type progress struct {
	app         *app
	lock        sync.Mutex
	isShown     bool
	done, total int
}

const eraseLine = "\r\x1b[K"

func (a *app) newProgress(total int) *progress {
	p := &progress{app: a, total: total, isShown: isTerminal(a.stderr) && os.Getenv("TERM") != "dumb"}
	p.draw()
	return p
}

func (p *progress) draw() {
	if p.isShown {
		p.app.say("%s%d of %d tests", eraseLine, p.done, p.total)
	}
}

func (p *progress) erase() {
	if p.isShown {
		p.app.say(eraseLine)
	}
}

func (p *progress) advance() {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.done++
	p.draw()
}

// around takes the count away while something else is written.
func (p *progress) around(write func() error) error {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.erase()
	defer p.draw()
	return write()
}

// clear takes the count away for good.
func (p *progress) clear() {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.erase()
	p.isShown = false
}
