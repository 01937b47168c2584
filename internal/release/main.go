// Command release builds nano's archives for Linux, macOS and Windows, and a list of their checksums.
// Each holds the binary, the manual, the examples, the playground, and the notices of the works that are linked in.
// Run it at the top of the repository.
//
//	go run ./internal/release -version v1.0.0 [-o dist] [-only linux/amd64]
//	go run ./internal/release -playground [-o dist]
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/nano/nano/internal/base/atomicfile"
	"github.com/nano/nano/internal/release/notices"
	"github.com/nano/nano/internal/release/site"
)

const allPlatforms = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"

// versionVariable is what nano --version prints.
const versionVariable = "github.com/nano/nano/internal/tools/cli.release"

func main() {
	log.SetFlags(0)
	version := flag.String("version", "", "the release's `name`, such as v1.0.0")
	folder := flag.String("o", "dist", "the `folder` for the archives")
	platforms := flag.String("only", allPlatforms, "the `platforms`, with commas between")
	onlyPlayground := flag.Bool("playground", false, "build only the playground, as a folder")
	flag.Parse()
	playground := filepath.Join(*folder, "playground")
	if *onlyPlayground {
		if err := site.Build(".", playground); err != nil {
			log.Fatal(err)
		}
		fmt.Println(filepath.Join(playground, "index.html"))
		return
	}
	if !regexp.MustCompile(`^\w[\w.+-]*$`).MatchString(*version) {
		log.Fatal("name the release, as in -version v1.0.0")
	}
	if err := release(*version, *folder, playground, strings.Split(*platforms, ",")); err != nil {
		log.Fatal(err)
	}
}

func release(version, folder, playground string, platforms []string) error {
	if err := site.Build(".", playground); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, platform := range platforms {
		system, processor, _ := strings.Cut(platform, "/")
		name, archive, err := build(version, system, processor, playground)
		if err != nil {
			return fmt.Errorf("%s: %w", platform, err)
		}
		if err := atomicfile.Write(filepath.Join(folder, name), archive); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(folder, name))
	}
	return atomicfile.Write(filepath.Join(folder, "SHA256SUMS"), sums.Bytes())
}

// build gives the name and the bytes of one platform's archive.
func build(version, system, processor, playground string) (name string, archive []byte, err error) {
	scratch, err := os.MkdirTemp("", "nano-release")
	if err != nil {
		return "", nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	name = strings.Join([]string{"nano", version, system, processor}, "-")
	top := filepath.Join(scratch, name)
	if err := copyManual(top); err != nil {
		return "", nil, err
	}
	if err := os.CopyFS(filepath.Join(top, "playground"), os.DirFS(playground)); err != nil {
		return "", nil, err
	}
	compile := exec.Command("go", "build", "-trimpath", "-ldflags", "-s -X "+versionVariable+"="+version, "-o", top, "./cmd/nano")
	compile.Env, compile.Stderr = append(os.Environ(), "GOOS="+system, "GOARCH="+processor, "CGO_ENABLED=0"), os.Stderr
	if err := compile.Run(); err != nil {
		return "", nil, err
	}
	linked, err := notices.OfGo(".", "./cmd/nano", compile.Env)
	if err != nil {
		return "", nil, err
	}
	if err := os.WriteFile(filepath.Join(top, notices.FileName), notices.Render(linked), 0o644); err != nil {
		return "", nil, err
	}
	pack, extension := packTar, ".tar.gz"
	if system == "windows" {
		pack, extension = packZip, ".zip"
	}
	var out bytes.Buffer
	err = pack(&out, os.DirFS(scratch))
	return name + extension, out.Bytes(), err
}

// copyManual copies the pages, and the folders that they link to.
func copyManual(top string) error {
	for _, folder := range []string{"docs", "examples", "specs"} {
		if err := os.CopyFS(filepath.Join(top, folder), os.DirFS(folder)); err != nil {
			return err
		}
	}
	for _, page := range []string{"README.md", "CONTRIBUTING.md"} {
		text, err := os.ReadFile(page)
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(top, page), text, 0o644); err != nil {
			return err
		}
	}
	return nil
}

func packTar(out io.Writer, files fs.FS) error {
	compressor := gzip.NewWriter(out)
	archive := tar.NewWriter(compressor)
	return cmp.Or(archive.AddFS(files), archive.Close(), compressor.Close())
}

func packZip(out io.Writer, files fs.FS) error {
	archive := zip.NewWriter(out)
	return cmp.Or(archive.AddFS(files), archive.Close())
}
