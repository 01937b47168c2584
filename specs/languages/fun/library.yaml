# Operations that a program may call, beyond the built-in functions of resolve.yaml.
version: 1
functions: {}
