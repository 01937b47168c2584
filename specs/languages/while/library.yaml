# A program starts with no names: read and write are statements.
version: 1
functions: {}
