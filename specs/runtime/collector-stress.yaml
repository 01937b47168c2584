# What --gc stress changes in collector.yaml: every allocation collects, and what is freed is poisoned.
version: 1

routines:
  # It keeps the heap small, since each collection visits all of it. It leaves no hole, so the next allocation comes here too.
  gc.refill:
    params: [size, line, column]
    body: |
      (do-call gc.leave_hole [size])
      (if (eq (load roots (address gc.roots)) 0) [(return (call gc.next_hole [size 0 line column]))])
      (do-call gc.collect [])
      (do-call gc.poison [])
      (store allowance (address gc.allowance) size)
      (move block (call gc.next_hole [size 0 line column]))
      (store heap-end (address rt.heap_end) 0)
      (return block)

  # Fills all that has no mark with 0xdeadbeef, which is no address.
  gc.poison:
    body: |
      (move at (load start (address gc.start)))
      (move end (load end (address gc.end)))
      (move tag end)
      (move poison -559038737)
      (while (ne at end) [
        (if (ult (load-byte tags tag) 128) [(store heap at poison) (store heap (add at 4) poison)])
        (move at (add at 8))
        (move tag (add tag 1))])
      (leave)
