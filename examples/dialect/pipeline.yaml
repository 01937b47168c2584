# A dialect of your own between two passes of your own, as in the nanopass style:
# the first finds something, the second acts on it, and --verify checks both.
#
#   nano -p examples/dialect examples/dialect/squares.tig --stop-after find-squares
version: 1
extends: tiger
dialects: [squared.yaml]
edit:
  - insert:
      - {name: find-squares, use: rewrite, spec: find.yaml, in: core, out: squared}
      - {name: expand-squares, use: rewrite, spec: expand.yaml, in: squared, out: core}
    after: desugar
