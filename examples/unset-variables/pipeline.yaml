# SysY, with a warning about a variable that may be used before it is set.
#
#   nano run -p examples/unset-variables examples/unset-variables/sign.sy
version: 1
extends: sysy
edit:
  - insert: {name: poison, use: rewrite, spec: poison.yaml, in: nested, out: nested}
    before: choose-storage
  - insert: {name: warn-of-unset, use: rewrite, spec: warn.yaml, in: cfg, out: cfg}
    after: blocks
