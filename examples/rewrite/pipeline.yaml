# Tiger, with one more pass made of rules.
#
#   nano run -p examples/rewrite examples/rewrite/sums.tig --trace-rules=fold-add,times-power-of-two
#   nano test examples/rewrite
version: 1
extends: tiger
edit:
  - insert: {name: my-fold, use: rewrite, spec: fold.yaml, in: tree, out: tree}
    after: translate
