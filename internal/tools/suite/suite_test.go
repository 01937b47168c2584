package suite

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
)

func TestInOrderHoldsFewResults(t *testing.T) {
	const n, jobs = 2000, 7
	var made, running atomic.Int32
	work := func(_ context.Context, i int) int {
		if running.Add(1) > jobs {
			t.Error("too many jobs at once")
		}
		defer running.Add(-1)
		made.Add(1)
		return i
	}
	used := 0
	err := InOrder(t.Context(), n, jobs, work, func(i, result int) error {
		if i != used || result != i || int(made.Load())-used > jobs+maxWaiting+1 {
			t.Fatalf("result %d came as number %d, with %d made", result, used, made.Load())
		}
		used++
		return nil
	})
	if err != nil || used != n {
		t.Errorf("%d used, error %v", used, err)
	}
	made.Store(0)
	full := errors.New("the disk is full")
	err = InOrder(t.Context(), n, jobs, work, func(int, int) error { return full })
	if !errors.Is(err, full) || made.Load() == n {
		t.Errorf("error %v, after %d were made", err, made.Load())
	}
}

func TestWorkThatWillNotStopIsLeftBehind(t *testing.T) {
	_, inTime := within(t.Context(), time.Millisecond, func(context.Context) int {
		<-t.Context().Done()
		return 0
	})
	if inTime {
		t.Error("it counts as in time")
	}
}

func FuzzSettings(f *testing.F) {
	f.Add("opt: 1\nregisters: 0\nsnapshots: [a]")
	f.Add("weights: {'a/[': 2, a: 3}\nbudgets: {'*': 7}")
	f.Fuzz(func(t *testing.T, text string) {
		var settings *Settings
		file, err := spec.Parse(diag.NewFile(SettingsName, text))
		if err == nil {
			settings, err = decodeSettings(file)
		}
		if err == nil {
			err = settings.Mark([]Test{{Name: "a/b.tig"}})
		}
		if err != nil && (len(diag.All(err)) == 0 || diag.All(err)[0].File == nil) {
			t.Errorf("this error has no place: %v", err)
		}
	})
}
