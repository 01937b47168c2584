package jvm

import (
	"archive/zip"
	"bytes"
	"fmt"
	"time"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/pass"
)

// The class file format is chapter 4 of the Java Virtual Machine Specification.
const (
	magic = 0xcafebabe
	// majorVersion is that of Java 8.
	majorVersion = 52
	// superFlag is set in every class since Java 1.0.2.
	superFlag = 0x20
)

// jar gives an archive that java -jar runs. Nothing in it depends on when or where it is made.
func jar(c *pass.Context, p *Program) ([]byte, error) {
	p, start, err := withLauncher(p)
	if err != nil {
		return nil, err
	}
	files, err := ClassFiles(c, p)
	if err != nil {
		return nil, err
	}
	names := []string{"META-INF/MANIFEST.MF"}
	contents := [][]byte{[]byte("Manifest-Version: 1.0\r\nMain-Class: " + start + "\r\n\r\n")}
	for i, class := range p.Classes {
		names, contents = append(names, class.Name+".class"), append(contents, files[i])
	}
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for i, name := range names {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)}
		file, err := archive.CreateHeader(header)
		if err != nil {
			return nil, err
		}
		if _, err := file.Write(contents[i]); err != nil {
			return nil, err
		}
	}
	err = archive.Close()
	return out.Bytes(), err
}

// ClassFiles verifies a program, and gives a file for each class. What does not fit one is an error of the class size.
func ClassFiles(c *pass.Context, p *Program) ([][]byte, error) {
	pools, codes := map[*Class]*Pool{}, map[*Method][]byte{}
	for _, class := range p.Classes {
		pools[class] = &Pool{}
	}
	err := eachInference(c, p, func(f *inference) error {
		limits := f.method.Limits
		if limits == nil || limits.Stack < f.needs.Stack || limits.Locals < f.needs.Locals {
			f.fail("the method needs .limit stack %d and .limit locals %d", f.needs.Stack, f.needs.Locals)
			return f.report(c)
		}
		w := &codeWriter{inference: f, pool: pools[f.class]}
		codes[f.method] = w.write()
		return refuse(c, f.method.FirstLine(), "the method "+f.method.Signature, w.err)
	})
	if err != nil {
		return nil, err
	}
	var files [][]byte
	for _, class := range p.Classes {
		file, err := classFile(class, pools[class], codes)
		if err != nil {
			return nil, refuse(c, 1, "the class "+class.Name, err)
		}
		files = append(files, file)
	}
	return files, nil
}

// refuse says at a line of the source that something is too large. It gives nil for no reason.
func refuse(c *pass.Context, line int, what string, reason error) error {
	if reason == nil {
		return nil
	}
	at := c.Source.SpanAt(diag.Position{Line: max(line, 1), Column: 1})
	return c.Source.Errorf(at, diag.Size, "%.100s does not fit a class file: %v", what, reason)
}

func classFile(class *Class, pool *Pool, codes map[*Method][]byte) ([]byte, error) {
	const interfaces = 0
	body := u2(nil, flagBits(class.Flags)|superFlag, pool.class(class.Name), pool.class(class.Super), interfaces)
	body = u2(body, len(class.Fields))
	for _, f := range class.Fields {
		body = pool.field(body, f)
	}
	body = u2(body, len(class.Methods))
	for _, m := range class.Methods {
		name, descriptor := splitSignature(m.Signature)
		words := paramWords(m)
		if words > MaxParamWords {
			return nil, fmt.Errorf("the parameters of %s take %d words, and the JVM allows %d", name, words, MaxParamWords)
		}
		body = u2(body, flagBits(m.Flags), pool.utf8(name), pool.utf8(descriptor))
		body = pool.attributes(body, attribute{"Code", codes[m]})
	}
	source := attribute{name: "SourceFile"}
	if class.Source != "" {
		source.contents = u2(nil, pool.utf8(class.Source))
	}
	body = pool.attributes(body, source)
	count := max(pool.Entries, len(class.Methods))
	if count > MaxPoolEntries {
		return nil, fmt.Errorf("it has %d names and constants, and the JVM allows %d", count, MaxPoolEntries)
	}
	const minorVersion = 0
	file := u2(u2(nil, magic>>16, magic&0xffff), minorVersion, majorVersion, pool.Entries+1)
	return append(append(file, pool.bytes...), body...), pool.err
}

func paramWords(m *Method) int {
	_, descriptor := splitSignature(m.Signature)
	params, _, _ := splitDescriptor(descriptor)
	if m.IsStatic() {
		return widthOfAll(params)
	}
	return 1 + widthOfAll(params)
}

func flagBits(flags []string) (bits int) {
	for _, flag := range flags {
		bits |= flagBit(flag)
	}
	return bits
}

func (p *Pool) field(out []byte, f Field) []byte {
	initial := attribute{name: "ConstantValue"}
	if text, ok := unquote(f.Initial); ok {
		initial.contents = u2(nil, p.constant(constant{descriptor: stringType, text: text}))
	}
	out = u2(out, flagBits(f.Flags), p.utf8(f.Name), p.utf8(f.Descriptor))
	return p.attributes(out, initial)
}

type attribute struct {
	name     string
	contents []byte
}

// attributes appends a count, and those attributes that have any contents.
func (p *Pool) attributes(out []byte, all ...attribute) []byte {
	count := 0
	var written []byte
	for _, a := range all {
		if a.contents != nil {
			count++
			written = append(u4(u2(written, p.utf8(a.name)), len(a.contents)), a.contents...)
		}
	}
	return append(u2(out, count), written...)
}
