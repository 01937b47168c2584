package golden

import (
	"flag"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/tools/builtin"
	"github.com/nano/nano/specs"
)

var (
	mutantCount = flag.Int("mutants", 0, "how many mutants of the specs to try")
	firstMutant = flag.Int("first-mutant", 0, "the number of the first mutant, which is also its seed")
)

const quickMutants, exhaustiveMutants = 50, 1000

// TestMutatedSpecs makes one mistake in a copy of the built-in specs, and compiles and lints with it. The mistake
// may be refused, with its place; or a pass may be blamed; or it may go unnoticed. But nothing may crash, and
// lint must find whatever the compile holds against a spec.
func TestMutatedSpecs(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	count := quickMutants
	if *mutantCount > 0 {
		count = *mutantCount
	} else if *exhaustive {
		count = exhaustiveMutants
	}
	copied := copySpecs(t)
	outcomes := map[string]int{}
	for number := *firstMutant; number < *firstMutant+count; number++ {
		t.Run(strconv.Itoa(number), func(t *testing.T) { outcomes[copied.tryMutant(t, number)]++ })
	}
	t.Log(outcomes)
	if len(outcomes) < 2 && count >= quickMutants {
		t.Errorf("every mutant ends the same way: %v", outcomes)
	}
}

// specsCopy is the built-in specs, on disk.
type specsCopy struct {
	dir   string
	files []string
	// readers has, for each file, a way to compile that reads it.
	readers map[string]specReader
}

type specReader struct {
	pipeline, target string
	programs         []string
}

func copySpecs(t *testing.T) *specsCopy {
	dir := t.TempDir()
	if err := os.CopyFS(dir, specs.FS); err != nil {
		t.Fatal(err)
	}
	c := &specsCopy{dir: dir, readers: map[string]specReader{}}
	pipelines, _ := filepath.Glob(filepath.Join(dir, "pipelines", "*.yaml"))
	languages, _ := filepath.Glob(filepath.Join(dir, "languages", "*", "pipeline.yaml"))
	programs := slices.Concat(filesUnder(t, testenv.Root(t, "examples")), filesUnder(t, "testdata/language"))
	for i, pipeline := range slices.Concat(pipelines, languages) {
		p := c.noteReader(t, specReader{pipeline: pipeline}, programs)
		if i < len(pipelines) {
			for _, target := range p.Targets {
				c.noteReader(t, specReader{pipeline: pipeline, target: target}, programs)
			}
		}
	}
	for _, file := range filesUnder(t, dir) {
		if _, isRead := c.readers[file]; isRead {
			c.files = append(c.files, file)
		} else {
			t.Logf("no built-in pipeline reads %s", file)
		}
	}
	return c
}

// noteReader loads a pipeline, and makes it the reader of the files that nothing has read before.
func (c *specsCopy) noteReader(t *testing.T, r specReader, programs []string) *bridge.Pipeline {
	p, err := builtin.Load(r.pipeline, bridge.Options{Opt: 2, Target: r.target})
	if err != nil {
		t.Fatal(err)
	}
	for _, program := range programs {
		_, err := os.Stat(strings.TrimSuffix(program, filepath.Ext(program)) + ".out")
		if err == nil && p.Claims(program) {
			r.programs = append(r.programs, program)
		}
	}
	if r.programs == nil {
		r.programs = programs // none of them will parse, but the specs are still loaded and linted
	}
	for _, file := range spec.OnDisk() {
		if _, known := c.readers[file]; !known {
			c.readers[file] = r
		}
	}
	return p
}

func filesUnder(t *testing.T, dir string) (files []string) {
	err := filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files = append(files, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// chooseFile takes the files in turn for every other mutant. For the rest it favours the long ones.
func (c *specsCopy) chooseFile(t *testing.T, number int, random *rand.Rand) string {
	if number%2 == 0 {
		return c.files[number/2%len(c.files)]
	}
	longest := pick(random, c.files)
	for range 5 {
		other := pick(random, c.files)
		if len(readText(t, other)) > len(readText(t, longest)) {
			longest = other
		}
	}
	return longest
}

// tryMutant says how the mutant of some number ends.
func (c *specsCopy) tryMutant(t *testing.T, number int) string {
	random := rand.New(rand.NewPCG(12, uint64(number)))
	file := c.chooseFile(t, number, random)
	original := readText(t, file)
	mutant, change := mutate(random, original)
	writeText(t, file, mutant)
	defer writeText(t, file, original)

	reader := c.readers[file]
	options := bridge.Options{Target: reader.target, Opt: pick(random, []int{0, 1, 2, 2})}
	program := pick(random, reader.programs)
	pipeline := reader.pipeline
	if random.IntN(2) == 0 {
		pipeline = c.withOnly(t, pipeline, file)
	}
	outcome, problem := judgeMutant(t, pipeline, options, diag.NewFile(program, readText(t, program)), random)
	if problem != nil {
		t.Errorf("%v\nfor %s with %s, after this change to %s, %s", problem, program, setting(options), file, change)
	}
	return outcome
}

var parentReference = regexp.MustCompile(`\.\./[\w/.-]+\.yaml`)

// withOnly writes a pipeline that takes its other specs from nano, as most users' do. Those are trusted, so less is verified.
// The targets stay on disk, as they lead to the run-time library.
func (c *specsCopy) withOnly(t *testing.T, pipeline, file string) string {
	folder := filepath.Dir(pipeline)
	text := parentReference.ReplaceAllStringFunc(readText(t, pipeline), func(reference string) string {
		path := filepath.Join(folder, reference)
		inCopy, err := filepath.Rel(c.dir, path)
		if err != nil || path == file || strings.HasPrefix(inCopy, "targets") {
			return reference
		}
		return spec.BuiltinPrefix + filepath.ToSlash(inCopy)
	})
	path := filepath.Join(folder, "with-only.yaml")
	writeText(t, path, text)
	return path
}

func readText(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func writeText(t *testing.T, path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}
