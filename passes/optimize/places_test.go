//go:build slowbuild

package optimize

import (
	"testing"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/dataflow"
)

// A spec that needed trees would give the same code, and only make every compile slower.
func TestBuiltinAnalysesNeedNoTrees(t *testing.T) {
	for name, host := range map[string]*dataflow.Host{
		"rules/available-places.yaml":  placeHost,
		"rules/live-places.yaml":       placeHost,
		"rules/liveness.yaml":          machine.FlowHost,
		"analyses/live-variables.yaml": machine.FlowHost,
	} {
		file, err := spec.Load[dataflow.File](spec.Text{Value: spec.BuiltinPrefix + name})
		if err != nil {
			t.Fatal(err)
		}
		if file.Problem(host) == nil {
			t.Errorf("%s is matched on trees", name)
		}
	}
}
