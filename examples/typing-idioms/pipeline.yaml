# Gives the rules a place in a pipeline, so that nano lint finds them.
version: 1
extends: tiger
edit: [{insert: {name: idioms, use: judge, spec: rules.yaml, in: core, out: core}, after: desugar}]
