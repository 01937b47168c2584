package jvm

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// verify checks what the JVM does as it loads and links classes, but for their sizes.
func verify(c *pass.Context, p *Program) error {
	return eachInference(c, p, func(*inference) error { return nil })
}

// CountLimits gives a program in which each method says how many words of stack and of locals it needs.
func CountLimits(c *pass.Context, p *Program) (*Program, error) {
	var needs []Limits
	err := eachInference(c, p, func(f *inference) error {
		needs = append(needs, f.needs)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return p.MapMethods(func(_ *Class, m *Method) error {
		if !m.isAbstract() {
			m.Limits, needs = &needs[0], needs[1:]
		}
		return nil
	})
}

// eachInference verifies a program, and hands on what it learns of each method that has code.
func eachInference(c *pass.Context, p *Program, use func(*inference) error) error {
	h := newHierarchy(p)
	if err := h.checkClasses(p); err != nil {
		return c.Broken(ir.Span{}, "%v", err)
	}
	for _, class := range p.Classes {
		for _, m := range class.Methods {
			if m.isAbstract() {
				continue
			}
			f := h.infer(class, m)
			if f.err != nil {
				return f.report(c)
			}
			if err := use(f); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *inference) report(c *pass.Context) error {
	where := f.class.Name + "/" + f.method.Signature
	if len(f.method.Code) == 0 {
		return c.Broken(ir.Span{}, "in %s: %v", where, f.err)
	}
	in := f.method.Code[f.at]
	builder := ""
	rules := c.Rules()
	if in.Rule != 0 && int(in.Rule) <= len(rules) {
		builder = fmt.Sprintf("; the rule %s wrote it", rules[in.Rule-1])
	}
	return c.Broken(in.Span, "in %.100s, at %.100s: %v%s", where, in, f.err, builder)
}

func (h *hierarchy) checkClasses(p *Program) error {
	for _, class := range p.Classes {
		switch {
		case h.classes[class.Name] != class || isPlatform(class.Name):
			return fmt.Errorf("there are two classes named %s", class.Name)
		case !h.exists(class.Super) || !slices.Contains(h.lineage(class.Name), objectClass):
			return fmt.Errorf("the ancestors of %s do not lead to %s", class.Name, objectClass)
		case slices.Contains(class.Flags, "static"):
			return fmt.Errorf("the class %s cannot be static", class.Name)
		}
		if err := checkMembers(class); err != nil {
			return err
		}
	}
	name, descriptor := splitSignature(mainSignature)
	main := h.methods[Member{MainClass, name, descriptor}]
	if main == nil || !main.IsStatic() || !slices.Contains(main.Flags, "public") {
		return fmt.Errorf("there is no public static method %s/%s", MainClass, mainSignature)
	}
	return nil
}

func checkMembers(class *Class) error {
	isTaken := map[string]bool{}
	for _, f := range class.Fields {
		if isTaken[f.Name] || slices.Contains(f.Flags, "abstract") {
			return fmt.Errorf("the field %s/%s is abstract, or is declared twice", class.Name, f.Name)
		}
		isTaken[f.Name] = true
	}
	for _, m := range class.Methods {
		isConstructor := strings.HasPrefix(m.Signature, constructor)
		switch {
		case isTaken[m.Signature]:
			return fmt.Errorf("the method %s/%s is declared twice", class.Name, m.Signature)
		case m.isAbstract() && (len(m.Code) > 0 || m.IsStatic() || isConstructor),
			isConstructor && m.IsStatic(),
			m.Signature == initialization && !m.IsStatic():
			return fmt.Errorf("the flags of the method %s/%s do not suit it", class.Name, m.Signature)
		}
		isTaken[m.Signature] = true
	}
	return nil
}

func (h *hierarchy) exists(class string) bool {
	element := strings.TrimLeft(class, "[")
	if element != class {
		return !isReference(element) || h.exists(ClassOfType(element))
	}
	return h.classes[class] != nil || isPlatform(class)
}

// step changes the current frame as an instruction does, and checks that it finds what it needs.
func (f *inference) step(in Instr) {
	if in.Op.Shuffle != nil {
		f.shuffle(in.Op.Shuffle)
		return
	}
	pops, pushes := in.Effect()
	found := make([]string, len(pops))
	for i, want := range slices.Backward(pops) {
		found[i] = f.pop(want)
	}
	if f.err != nil {
		return
	}
	exact := f.check(in, found)
	for _, t := range pushes {
		if t == "A" {
			t = exact
		}
		f.current.stack = append(f.current.stack, wordsOf(t)...)
	}
}

// check looks closer at the values that an instruction has popped. If it pushes a reference, check gives its type.
func (f *inference) check(in Instr, found []string) (pushed string) {
	name := in.Op.general()
	if in.Op.Operand == ClassOperand && !f.exists(in.Operands[0]) {
		f.fail("there is no such class")
	}
	switch name {
	case "aconst_null":
		return null
	case "iload", "fload", "dload", "aload":
		return f.local(in.number(0), in.Op.pushes)
	case "iinc":
		f.local(in.number(0), "I")
	case "istore", "fstore", "dstore", "astore":
		f.setLocal(in.number(0), found[0])
	case "iaload", "faload", "daload", "baload", "iastore", "fastore", "dastore", "bastore":
		f.expect(found[0], "["+strings.ToUpper(name[:1]))
	case "aaload", "aastore":
		f.expect(found[0], "["+typeOfClass(objectClass))
		return strings.TrimPrefix(found[0], "[")
	case "arraylength":
		if found[0] != null && found[0][0] != '[' {
			f.fail("it finds %s where an array should be", found[0])
		}
	case "new":
		return unborn + strconv.Itoa(f.at)
	case "newarray":
		element, _, _ := elementType(in.Operands[0])
		return "[" + element
	case "anewarray":
		return "[" + typeOfClass(in.Operands[0])
	case "checkcast", "instanceof":
		f.expect(found[0], typeOfClass(objectClass))
		return typeOfClass(in.Operands[0])
	case "athrow":
		f.expect(found[0], "Ljava/lang/Throwable;")
	case "ireturn", "freturn", "dreturn", "areturn", "return":
		f.checkReturn(found)
	}
	if in.IsMember() {
		f.checkMember(in, found)
	}
	return ""
}

func (f *inference) local(slot int, want string) string {
	found := top
	if slot < len(f.current.locals) {
		found = f.current.locals[slot]
	}
	f.expect(found, want)
	return found
}

func (f *inference) setLocal(slot int, t string) {
	locals := f.current.locals
	end := slot + Width(t)
	for len(locals) < end {
		locals = append(locals, top)
	}
	// To overwrite one half of a double spoils the other.
	if slot > 0 && Width(locals[slot-1]) == 2 {
		locals[slot-1] = top
	}
	if end < len(locals) && locals[end] == half {
		locals[end] = top
	}
	copy(locals[slot:], wordsOf(t))
	f.current.locals = locals
	f.needs.Locals = max(f.needs.Locals, end)
}

func (f *inference) checkReturn(found []string) {
	_, descriptor := splitSignature(f.method.Signature)
	_, result, _ := splitDescriptor(descriptor)
	switch {
	case slices.Contains(f.current.locals, unborn+"this"):
		f.fail("a constructor returns before it has called its parent's")
	case len(found) > 0:
		f.expect(found[0], result)
	case result != "V":
		f.fail("the method must return %s", result)
	}
}

func (f *inference) checkMember(in Instr, found []string) {
	named := in.Member()
	wantsStatic := strings.HasSuffix(in.Op.Name, "static")
	member, isOwn := f.resolve(named)
	isStatic := f.fields[member].IsStatic() || f.methods[member] != nil && f.methods[member].IsStatic()
	switch {
	case !isOwn && !isPlatform(named.Class), named.Name == constructor && member != named:
		f.fail("%s has no such member", named.Class)
	case isOwn && isStatic != wantsStatic:
		f.fail("one of the instruction and the member is static, and the other is not")
	case strings.HasPrefix(named.Name, "<") != (in.Op.Name == "invokespecial") || named.Name+named.Descriptor == initialization:
		f.fail("constructors, and nothing else, are called by invokespecial")
	case named.Name == constructor:
		f.construct(found[0], named.Class)
	case !wantsStatic:
		f.expect(found[0], typeOfClass(named.Class))
	}
}

// construct gives every copy of a new object its proper type.
func (f *inference) construct(object, class string) {
	index, isNew := newIndex(object)
	switch {
	case object == unborn+"this" && class == f.class.Super:
		class = f.class.Name
	case !isNew || f.method.Code[index].Operands[0] != class:
		f.fail("it finds %s where a new %s should be", object, class)
	}
	for _, words := range [][]string{f.current.locals, f.current.stack} {
		for i, t := range words {
			if t == object {
				words[i] = typeOfClass(class)
			}
		}
	}
}
