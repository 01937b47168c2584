version: 1
dialects: [nano:dialects/core.yaml, nano:languages/tiger/ast.yaml]
passes: [{name: read-grammar, spec: specs/grammar.yaml}, lalr-table]
