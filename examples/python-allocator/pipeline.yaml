# Tiger, with a register allocator in Python in place of the pass color.
#
#   nano run examples/queens.tig -p examples/python-allocator --allow-exec --registers 4
version: 1
extends: tiger
edit:
  - replace: color
    with: {name: python-color, use: exec, command: [python3, color.py], format: json, in: graph, out: allocated}
