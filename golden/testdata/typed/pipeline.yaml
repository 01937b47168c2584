version: 1
extends: tiger
specs: {library: library.yaml, routines: routines.yaml}
