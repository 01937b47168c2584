package target

import (
	"runtime"

	"github.com/nano/nano/internal/base/spec"
)

// Recipe is one entry of the key build: how other programs make an executable of a target's output.
type Recipe struct {
	spec.Place
	Host     string     `spec:"host" doc:"The only system on which it works, as Go names it, such as linux/amd64."`
	Source   spec.Text  `spec:"source,required" doc:"The name under which the output is saved, in a new folder."`
	Commands [][]string `spec:"commands,required" doc:"Programs and their arguments, which no shell reads. {dir} is that folder, and they must leave {dir}/program."`
	Package  string     `spec:"package" doc:"What to install if a program is missing."`
}

// Host names this system as a recipe does.
const Host = runtime.GOOS + "/" + runtime.GOARCH

// recipesFile is the part that a target of any format has for nano build.
type recipesFile struct {
	Extends spec.Text `spec:"extends"`
	Build   []Recipe  `spec:"build"`
	Rest    spec.Node `spec:",rest"`
}

// RecipesOf reads the key build of a target, or else of the one that it extends.
func RecipesOf(reference spec.Text) ([]Recipe, error) {
	files, err := spec.LoadChain(reference, func(f *recipesFile) spec.Text {
		if f.Build != nil {
			return spec.Text{}
		}
		return f.Extends
	})
	if err != nil {
		return nil, err
	}
	return files[0].Build, nil
}
