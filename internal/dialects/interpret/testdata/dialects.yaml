# The tree-shaped dialects, with no compiler around them.
version: 1
dialects:
  - nano:dialects/core.yaml
  - nano:dialects/bound.yaml
  - nano:dialects/typed.yaml
  - nano:dialects/tree.yaml
  - nano:dialects/canon.yaml
  - nano:dialects/cfg.yaml
specs:
  library: nano:languages/tiger/library.yaml
passes:
  - {name: nothing, in: source, out: source}
