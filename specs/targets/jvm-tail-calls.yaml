# The JVM, for a language in which a loop is a tail call: none takes any stack, at any level.
version: 1
extends: jvm.yaml
edit:
  - {replace: loop-tail-calls, with: loop-tail-calls}
  - {replace: trampoline, with: trampoline}
