# A word of memory is available where every path has loaded or stored it, and nothing since may have changed it.
# The alias analysis gives the places that a step loads, stores, may-read and may-write.
version: 1
direction: forward
meet: intersection
transfer:
  - {name: load, match: '(move _ (loading _ _))', gen: loads}
  # Another address may lead to the same word.
  - {name: store, match: '(storing _ _ _)', kill: may-write, gen: stores}
  - {name: call, match: ['(do-call _ _)', '(move-call _ _ _)', '(tail-call _ _)'], kill: may-write}
