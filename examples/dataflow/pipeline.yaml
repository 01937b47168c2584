# Tiger, with a pass that shows live variables, and one that propagates constants and copies and takes dead code out.
#
#   nano -p examples/dataflow examples/dataflow/sum.tig --stop-after live
#   nano -p examples/dataflow examples/dataflow/sum.tig --stop-after dead-code
#   nano explain -p examples/dataflow examples/dataflow/sum.tig --open live -o sum.html
version: 1
extends: tiger
edit:
  - insert:
      - {name: live, use: dataflow, spec: 'nano:analyses/live-variables.yaml', in: cfg, out: cfg, show: rounds}
      - {name: dead-code, use: rewrite, spec: dead-code.yaml, in: cfg, out: cfg}
    after: blocks
