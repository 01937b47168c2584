# The garbage collector: it marks and sweeps, and moves nothing. docs/collector.md gives the design and its reasons.
# It takes the place of library.yaml's allocator. Routines named gc.* hold no references, and are never inlined into others.
#
#   gc.start      gc.end            gc.break
#   | the heap    | the map | stack |
#
# The map has a tag, one byte, for each 8 bytes of the heap. The tag for an address is at gc.map + address / 8.
#
#   0          the object before goes on here
#   64 + bits  an object starts here. Bit n says that word n may hold a reference, and bit 5 speaks for all the rest
#   + 128      it is marked
version: 1

stress: collector-stress.yaml

spaces:
  gc.start: 4
  gc.end: 4
  gc.break: 4
  gc.map: 4
  gc.allowance: 4 # how many more bytes may be handed out before the next collection
  # save-roots fills these in. Until it has, gc.roots is 0 and nothing is collected.
  gc.roots: 4     # the newest record of roots on the stack. The oldest links to gc.statics
  gc.statics: 4   # the start and the end of each static that holds references, then 0

routines:
  # ---- Allocation, from the hole between rt.heap_next and rt.heap_end. A hole is all zeros.

  # The size is a multiple of 8.
  rt.new_object:
    params: [size, tag, line, column]
    body: |
      (move block (load heap-next (address rt.heap_next)))
      (store heap-next (address rt.heap_next) (add block size))
      (if (ugt (add block size) (load heap-end (address rt.heap_end)))
        [(move block (call gc.refill [size line column]))])
      (store-byte tags (add (load map (address gc.map)) (shr block 3)) tag)
      (return block)

  rt.new_tagged_array:
    params: [count, tag, line, column]
    body: |
      (if (ge count 268435456) [(do-call rt.no_memory [line column]) (unreachable)])
      (move array (call rt.new_object [(and (add (shl count 2) 11) -8) tag line column]))
      (store length array count)
      (return array)

  rt.new_wide_array:
    params: [count, line, column]
    body: |
      (if (ge count 134217728) [(do-call rt.no_memory [line column]) (unreachable)])
      (move array (call rt.new_object [(add (shl count 3) 8) 64 line column]))
      (store length array count)
      (return array)

  rt.new_string:
    params: [count, line, column]
    body: |
      (move string (call rt.new_object [(and (add count 11) -8) 64 line column]))
      (store length string count)
      (return string)

  # For routines that give no tag: any word may hold a reference.
  rt.allocate:
    params: [size, line, column]
    body: (return (call rt.new_object [(and (add size 7) -8) 127 line column]))

  # The last object did not fit in the hole.
  gc.refill:
    params: [size, line, column]
    body: |
      (do-call gc.leave_hole [size])
      (return (call gc.next_hole [size 2048 line column]))

  # What is left of the hole becomes an empty object, so that the one before it has an end. The first time there is no heap.
  # The first allowance, 768 KiB, is as much as fits in SPIM's default memory with its map.
  gc.leave_hole:
    params: [size]
    body: |
      (move rest (sub (load heap-next (address rt.heap_next)) size))
      (if (ne rest 0) [
        (move at (add (load map (address gc.map)) (shr rest 3)))
        (if (eq (load-byte tags at) 0) [(store-byte tags at 64)])
        (leave)])
      (move break (call sys.grow [0]))
      (move start (and (add break 31) -32))
      (store break (address gc.break) break)
      (store start (address gc.start) start)
      (store end (address gc.end) start)
      (store heap-end (address rt.heap_end) start)
      (store allowance (address gc.allowance) 786432)
      (leave)

  # It sweeps on. At the end of the heap it grows while the allowance lasts, and then collects. If one does not help, it tries the other.
  gc.next_hole:
    params: [size, spare, line, column]
    body: |
      (if (ugt size 1073741824) [(jump full)])
      (move may_collect (load roots (address gc.roots)))
      (label again)
      (move block (call gc.sweep [size spare]))
      (move is_due (lt (load allowance (address gc.allowance)) size))
      (if (eq block 0) [(if (eq (and is_due (ne may_collect 0)) 0) [(move block (call gc.grow [size]))])])
      (if (eq block 0) [
        (if (eq may_collect 0) [(jump full)])
        (move may_collect 0)
        (do-call gc.collect [])
        (jump again)])
      (move found (sub (load heap-end (address rt.heap_end)) block))
      (store allowance (address gc.allowance) (sub (load allowance (address gc.allowance)) found))
      (store heap-next (address rt.heap_next) (add block size))
      (return block)
      (label full)
      (do-call rt.no_memory [line column])
      (unreachable)

  # ---- Sweeping. It goes by lines of 32 bytes, whose tags make one word. A line is free if no tag has its mark (0x80808080).

  # Finds and clears the next hole of the size, with up to spare bytes more. Gives its start, or 0.
  gc.sweep:
    params: [size, spare]
    body: |
      (move map (load map (address gc.map)))
      (move last (add map (shr (load end (address gc.end)) 3)))
      (move first (add map (shr (load heap-end (address rt.heap_end)) 3)))
      (move at first)
      (move marks -2139062144)
      (label search)
      (move enough (add first (shr (add size spare) 3)))
      (if (ugt enough last) [(move enough last)])
      (while (ult at enough) [
        (if (ne (and (load tags at) marks) 0) [(jump measure)])
        (move at (add at 4))])
      (label measure)
      (move block (shl (sub first map) 3))
      (move found (shl (sub at first) 3))
      (if (ult found size) [
        (if (eq at last) [(return 0)])
        (move at (add at 4))
        (move first at)
        (jump search)])
      (store heap-end (address rt.heap_end) (add block found))
      (move line block)
      (label clear)
      (store tags first 0)
      (store heap line 0) (store heap (add line 4) 0) (store heap (add line 8) 0) (store heap (add line 12) 0)
      (store heap (add line 16) 0) (store heap (add line 20) 0) (store heap (add line 24) 0) (store heap (add line 28) 0)
      (move line (add line 32))
      (move first (add first 4))
      (if (ne first at) [(jump clear)])
      (return block)

  # Adds a hole to the heap, as large as the allowance or else as it can be, and moves the map up. Gives its start, or 0.
  gc.grow:
    params: [size]
    body: |
      (move start (load start (address gc.start)))
      (move old_end (load end (address gc.end)))
      (move old_break (load break (address gc.break)))
      (move extra (sub (load allowance (address gc.allowance)) size))
      (if (lt extra (shr (sub old_end start) 3)) [(move extra (shr (sub old_end start) 3))])
      (label try)
      (move end (and (add (add old_end size) (add extra 31)) -32))
      (move tags (shr (sub end start) 3))
      (move break (and (add (add end tags) (add (shr tags 3) 256)) -4))
      (if (ne (call sys.grow [(sub break old_break)]) old_break) [
        (if (eq extra 0) [(return 0)])
        (move extra (shr extra 1))
        (jump try)])
      (store end (address gc.end) end)
      (store break (address gc.break) break)
      (store map (address gc.map) (sub end (shr start 3)))
      (store heap-end (address rt.heap_end) end)
      (move old_last (add old_end (shr (sub old_end start) 3)))
      (move at old_break)
      (while (ugt at old_end) [
        (move at (sub at 4))
        (if (ult at old_last) [(store tags (add at (sub end old_end)) (load tags at))])
        (store tags at 0)])
      (store-byte tags (add end tags) 64)
      (return old_end)

  # ---- Marking.

  # A record of roots is a link to the one before, and the address of its first root. Its roots end where it starts.
  # The allowance is twice what is alive, from 512 KiB to 512 MiB, so the cost of marking is in proportion to what is allocated.
  gc.collect:
    body: |
      (move start (load start (address gc.start)))
      (move at (load end (address gc.end)))
      (move last (add at (shr (sub at start) 3)))
      (move all_but_marks 2139062143)
      (while (ne at last) [(store tags at (and (load tags at) all_but_marks)) (move at (add at 4))])
      (move alive 0)
      (move at (load roots (address gc.roots)))
      (while (ne at (address gc.statics)) [
        (move alive (add alive (call gc.mark [(load roots (add at 4)) at])))
        (move at (load roots at))])
      (while (ne (load roots at) 0) [
        (move alive (add alive (call gc.mark [(load roots at) (load roots (add at 4))])))
        (move at (add at 8))])
      (if (ugt alive 268435456) [(move alive 268435456)])
      (if (ult alive 262144) [(move alive 262144)])
      (store allowance (address gc.allowance) (shl alive 1))
      (store heap-end (address rt.heap_end) start)
      (leave)

  # Marks all that the words from one address to another lead to, and counts the bytes. A word may point anywhere in an object.
  # An object that is marked waits on the stack to be scanned. If that is full it waits in the map, where its tag lacks the 64.
  # Of two children that lie after their parent the nearer is scanned first, so that a tree is read in the order it was built.
  # The bits of its tag are shifted out, one for each word. If they never run out, the map says where the object ends.
  gc.mark:
    params: [from, to]
    body: |
      (move start (load start (address gc.start)))
      (move size (sub (load end (address gc.end)) start))
      (move map (load map (address gc.map)))
      (move last (add map (shr (add start size) 3)))
      (move limit (sub (load break (address gc.break)) 4))
      (move top last)
      (move waiting last)
      (move count (shr (sub to from) 3))
      (move bits -1)
      (label scan)
      (while (ult from to) [
        (move word (load heap from))
        (if (ult (sub word start) size) [
          (if (eq (and bits 1) 0) [(jump skip)])
          (move first (add map (shr word 3)))
          (while (eq (load-byte tags first) 0) [(move first (sub first 1))])
          (move tag (load-byte tags first))
          (if (ult tag 128) [
            (store-byte tags first (add tag 128))
            (move at (add first 1))
            (while (eq (load-byte tags at) 0) [(store-byte tags at 128) (move at (add at 1))])
            (move count (add count (sub at first)))
            (if (ne tag 64) [
              (if (ult top limit)
                [(move other (load stack top))
                 (move top (add top 4))
                 (store stack top first)
                 (move here (add map (shr from 3)))
                 (if (ult here other) [(if (ult other first) [(store stack top other) (store stack (sub top 4) first)])])]
                [(store-byte tags first (add tag 64)) (if (ult first waiting) [(move waiting first)])])])])])
        (label skip)
        (move from (add from 4))
        (move bits (sar bits 1))
        (if (eq bits 0) [(jump next)])])
      (label next)
      (if (ne top last)
        [(move first (load stack top)) (move top (sub top 4))]
        [(label seek)
         (if (eq waiting last) [(return (shl count 3))])
         (if (uge (sub (load-byte tags waiting) 129) 63) [(move waiting (add waiting 1)) (jump seek)])
         (move first waiting)
         (store-byte tags first (add (load-byte tags first) 64))])
      (move bits (sar (shl (load-byte tags first) 26) 26))
      (move from (shl (sub first map) 3))
      (move to -1)
      (if (lt bits 0) [
        (move at (add first 1))
        (while (eq (load-byte tags at) 128) [(move at (add at 1))])
        (move to (shl (sub at map) 3))])
      (jump scan)
