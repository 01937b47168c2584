# A word of memory is live where some path leads to a step that may read it, with no store to it on the way.
# The alias analysis gives the places that a step loads, stores, may-read and may-write.
version: 1
direction: backward
meet: union
transfer:
  - {name: store, match: '(storing _ _ _)', kill: stores}
  - {name: load, match: '(move _ (loading _ _))', gen: may-read}
  # A check that fails calls its handler.
  - {name: call, match: ['(do-call _ _)', '(move-call _ _ _)', '(check _ _)'], gen: may-read}
  # The caller may read all but the frame.
  - {name: return, match: ['(return _)', '(leave)', '(tail-call _ _)'], gen: may-read}
  # Above the step that computes an address, as in the iteration before, it was that of some other word.
  - {name: new-address, match: ['(move _ _)', '(phi _ _)'], gen: may-read}
