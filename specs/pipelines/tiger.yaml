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
  - ../dialects/ssa.yaml

# What several passes read.
specs:
  library: ../languages/tiger/library.yaml
  signatures: ../rules/signatures.yaml
  algebra: ../rules/algebra.yaml
  float-text: ../runtime/float-text.yaml
  float-math: ../runtime/float-math.yaml

target: spim
targets:
  spim: ../targets/spim.yaml
  mips-linux: ../targets/mips-linux.yaml
  riscv32-linux: ../targets/riscv32-linux.yaml
  x86_64-linux: ../targets/x86_64-linux.yaml
  llvm: ../targets/llvm.yaml
  jvm: ../targets/jvm.yaml
# What nano build makes, by the machine that it runs on.
native: {linux/amd64: x86_64-linux, other: llvm}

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
  - {name: resolve, spec: ../rules/resolve.yaml}
  - {name: typecheck, spec: ../rules/typecheck.yaml}
  - escape
  - {name: lift-lambdas, when: 'opt >= 1'}

  # From a program to basic blocks of words and memory.
  - translate
  - {name: canonicalize, spec: ../rules/canonicalize.yaml}
  - blocks

  # The optimiser. First it works across functions, so that the rest see whole loops.
  - {name: to-ssa, when: 'opt >= 1'}
  - {name: number-calls, when: 'opt >= 2'}
  - {name: inline-guards, when: 'opt >= 2'}
  - {name: loop-recursion, when: 'opt >= 1'}
  - {name: inline, keep-allocations: 'opt >= 2', when: 'opt >= 1'}
  - {name: number-values, when: 'opt >= 1'}
  - {name: propagate-statics, when: 'opt >= 2'}
  - {name: trim-arguments, when: 'opt >= 2'}
  # Functions are now smaller than they looked, and mutual recursion may have become direct.
  - {name: inline-2, use: inline, keep-allocations: 'opt >= 2', when: 'opt >= 2'}
  - {name: loop-recursion-2, use: loop-recursion, when: 'opt >= 2'}
  - {name: unfold-recursion, when: 'opt >= 2'}
  - {name: form-checks, when: 'opt >= 1'}

  # It clears up after the inlining. A for loop has its test at the bottom already.
  - {name: flatten-loops, when: 'opt >= 2'}
  - {name: number-values-2, use: number-values, when: 'opt >= 2'}
  - {name: propagate-constants, when: 'opt >= 1'}
  - {name: tidy-blocks, when: 'opt >= 1'}
  - {name: replace-scalars, when: 'opt >= 2'}
  - {name: allocate-on-stack, when: 'opt >= 2'}
  - {name: inline-allocator, when: 'opt >= 2'}
  - {name: thread-jumps, when: 'opt >= 2'}
  - {name: merge-arms, when: 'opt >= 2 && targetHas("conditional-move")'}

  # It takes checks and memory out of loops.
  - {name: rotate-loops, when: 'opt >= 2'}
  - {name: flatten-loops-2, use: flatten-loops, when: 'opt >= 2'}
  - {name: hoist-invariants, when: 'opt >= 2'}
  - {name: peel-loops, when: 'opt >= 2'}
  - {name: number-values-3, use: number-values, when: 'opt >= 2'}
  - {name: prove-ranges, when: 'opt >= 1'}
  - {name: promote-places, when: 'opt >= 2'}
  - {name: forward-loads, spec: ../rules/available-places.yaml, when: 'opt >= 2'}
  - {name: hoist-invariants-2, use: hoist-invariants, when: 'opt >= 2'}
  - {name: version-loops, when: 'opt >= 2'}

  # It trades operations for cheaper ones, which the passes above could no longer read.
  - {name: search-cases, when: 'opt >= 2'}
  - {name: guess-remainders, when: 'opt >= 2 && targetHas("conditional-move")'}
  - {name: expand-division, use: simplify, spec: ../rules/division.yaml, when: 'opt >= 2'}
  - {name: prove-ranges-2, use: prove-ranges, when: 'opt >= 2'}
  - {name: reduce-strength, when: 'opt >= 2'}
  - {name: skip-iterations, when: 'opt >= 2'}
  - {name: move-blocks, when: 'opt >= 2 && targetHas("block-moves")'}
  - {name: unroll-loops, when: 'opt >= 2'}
  - {name: number-values-4, use: number-values, when: 'opt >= 2'}
  - {name: drop-dead-stores, spec: ../rules/live-places.yaml, when: 'opt >= 1'}
  - {name: tidy-blocks-2, use: tidy-blocks, when: 'opt >= 2'}
  - {name: mark-tail-calls, when: 'opt >= 1'}

  # Last it arranges values for the registers, which number-values would undo.
  - {name: shorten-sums, when: 'opt >= 2 && targetHas("branch-prediction")'}
  - {name: sink-values, when: 'opt >= 2'}
  - {name: reuse-steps, when: 'opt >= 2'}
  # A sign that is guessed wrongly costs more than the three operators that the branch saves.
  - {name: branch-on-sign, when: 'opt >= 2 && !targetHas("branch-prediction")'}
  - {name: hoist-constants, when: 'opt >= 2'}
  - {name: convert-ifs, when: 'opt >= 2 && targetHas("conditional-move")'}
  - {name: from-ssa, when: 'opt >= 1'}

  # It tells the garbage collector which references are still needed, now that the optimiser has had its way with them.
  - save-roots

  # From blocks to the target's assembly. Its spec drives all but the first.
  - traces
  - {name: select, share-constants: 'opt >= 1'}
  - {name: copy-returns, when: 'opt >= 1'}
  - {name: early-liveness, use: liveness, spec: ../rules/liveness.yaml, when: 'opt >= 1'}
  - {name: narrow-clobbers, when: 'opt >= 1'}
  - {name: split-ranges, when: 'opt >= 1'}
  - {name: liveness, spec: ../rules/liveness.yaml}
  - interference
  - {name: color, shrink-wrap: 'opt >= 1'}
  - {name: frame, shrink-wrap: 'opt >= 1'}
  - peephole
  - {name: straighten, when: 'opt >= 1'}
  - emit
