package jvm

import (
	"fmt"
	"slices"

	"github.com/nano/nano/internal/base/diag"
)

// Java loads a class's ancestors by recursion, and does so to verify Main, before the program has its large stack.
// The first thread has room for little more than a hundred of them, so a jar with a long line of classes starts elsewhere.
const (
	longestSafeLineage = 32
	launcherClass      = "Launcher$$"
	launcher           = `.source Launcher.j
.class public Launcher$$
.super java/lang/Thread
.method public static main([Ljava/lang/String;)V
  .limit stack 2
  .limit locals 1
  new Launcher$$
  dup
  invokespecial Launcher$$/<init>()V
  invokevirtual java/lang/Thread/start()V
  return
.end method
.method <init>()V
  .limit stack 6
  .limit locals 1
  aload_0
  aconst_null
  aconst_null
  ldc "launcher"
  ldc2_w 536870912L
  invokespecial java/lang/Thread/<init>(Ljava/lang/ThreadGroup;Ljava/lang/Runnable;Ljava/lang/String;J)V
  return
.end method
.method public run()V
  .limit stack 1
  .limit locals 1
  aconst_null
  invokestatic Main/main([Ljava/lang/String;)V
  return
.end method
`
)

// withLauncher gives the classes of a program's jar, and the name of the one to start.
func withLauncher(p *Program) (all *Program, start string, err error) {
	h := newHierarchy(p)
	isDeep := func(class *Class) bool { return len(h.lineage(class.Name)) > longestSafeLineage }
	if !slices.ContainsFunc(p.Classes, isDeep) {
		return p, MainClass, nil
	}
	added, err := Parse(launcher, func(_, _ int, format string, args ...any) *diag.Error {
		return &diag.Error{Class: diag.Invariant, Message: fmt.Sprintf(format, args...)}
	})
	if err != nil {
		return nil, "", err
	}
	return &Program{Classes: slices.Concat(p.Classes, added.Classes)}, launcherClass, nil
}
