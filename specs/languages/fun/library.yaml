# A program starts with no names: write is a keyword.
version: 1
functions: {}
