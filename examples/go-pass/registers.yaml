# The spec of linear-scan. It leaves these registers alone, on any target that has them.
version: 1
reserved: [$s7]
