# The default pipeline: Tiger to assembly. Paths are relative to this file.
version: 1
extensions: [.tig]

dialects:
  - ../dialects/core.yaml
  - ../languages/tiger/ast.yaml
  - ../dialects/bound.yaml
  - ../dialects/typed.yaml
  - ../dialects/tree.yaml
  - ../dialects/canon.yaml
  - ../dialects/cfg.yaml

# What several passes read.
specs:
  library: ../languages/tiger/library.yaml

target: spim
targets:
  spim: ../targets/spim.yaml
  mips-linux: ../targets/mips-linux.yaml
  riscv32-linux: ../targets/riscv32-linux.yaml
  llvm: ../targets/llvm.yaml

passes:
  # These eight do not depend on the program, so they run once however many files are compiled.
  - {name: parse-regex, spec: ../languages/tiger/tokens.yaml}
  - thompson
  - subset
  - minimize
  - {name: read-grammar, spec: ../languages/tiger/grammar.yaml}
  - remove-left-recursion
  - left-factor
  - ll-table

  # From text to a well-typed program.
  - tokenize
  - parse
  - {name: desugar, spec: ../languages/tiger/desugar.yaml}
  - resolve
  - {name: typecheck, spec: ../rules/signatures.yaml}
  - escape

  # From a program to basic blocks of words and memory.
  - translate
  - {name: canonicalize, spec: ../rules/canonicalize.yaml}
  - blocks
  - traces

  # From blocks to the target's assembly. Its spec drives these.
  - select
  - {name: liveness, spec: ../rules/liveness.yaml}
  - interference
  - color
  - frame
  - peephole
  - emit
