# LLVM finds the rotation in these shifts for itself.
version: 1
extends: nano:targets/llvm.yaml
templates:
  - name: rotl
    match: (rotl a b)
    emit: |
      %{new}.left = and i32 {b}, 31
      %{new}.negated = sub i32 0, {b}
      %{new}.right = and i32 %{new}.negated, 31
      %{new}.high = shl i32 {a}, %{new}.left
      %{new}.low = lshr i32 {a}, %{new}.right
      %{new} = or i32 %{new}.high, %{new}.low
