# The run-time library, written once for every target in the dialect tree.
# A bare name is a temporary and a bare number a constant; if and while are
# spelled out in jumps. A program gets only the routines that it reaches.
#
# The operation print-int is the routine rt.print_int, and so on. Output is in
# direct-io.yaml or buffered-io.yaml, whichever the target lists.
# A string is a word that holds its length, then its bytes, then anything up to a whole word.
#
# A routine that calls the system is taken to run seldom, so each such call has a small routine to itself.
# A fault is a call of a handler with just the line and the column, which is what a check is.
version: 1

spaces:
  rt.heap_next: 4
  rt.heap_end: 4
  rt.characters: 2048 # 256 strings of one byte
  rt.digits: 12       # room for -2147483648
  rt.input: 4096
  rt.input_next: 4
  rt.input_end: 4

texts:
  rt.empty: ""
  rt.colon: ":"
  rt.line_end: "\n"
  rt.error: ": runtime error: "
  rt.nil_text: "nil record\n"
  rt.reference_text: "nil reference\n"
  rt.index_text: "index out of range\n"
  rt.size_text: "negative array size\n"
  rt.divisor_text: "division by zero\n"
  rt.chr_text: "chr out of range\n"
  rt.substring_text: "substring out of range\n"
  rt.memory_text: "out of memory\n"

routines:
  # ---- Memory. It is never freed, so new memory is always zero.

  # The size is a multiple of 4.
  rt.allocate:
    params: [size, line, column]
    body: |
      (move block (load heap-next (address rt.heap_next)))
      (store heap-next (address rt.heap_next) (add block size))
      (if (ugt (add block size) (load heap-end (address rt.heap_end)))
        [(move block (call rt.grow [size line column]))])
      (return block)

  # The last block has overrun the heap. If new memory does not join on, the block moves there.
  # No block is over 1 GiB, so no sum overflows.
  rt.grow:
    params: [size, line, column]
    body: |
      (move more (and (add size 16383) -16384))
      (move start -1)
      (if (ule size 1073741824) [(move start (call sys.grow [more]))])
      (if (eq start -1) [(do-call rt.no_memory [line column]) (unreachable)])
      (move end (load heap-end (address rt.heap_end)))
      (store heap-end (address rt.heap_end) (add start more))
      (if (eq start end) [(return (sub (load heap-next (address rt.heap_next)) size))])
      (store heap-next (address rt.heap_next) (add start size))
      (return start)

  # The count is not negative. From 2^28 on, the size in bytes would overflow.
  rt.new_array:
    params: [count, line, column]
    body: |
      (if (ge count 268435456) [(do-call rt.no_memory [line column]) (unreachable)])
      (move array (call rt.allocate [(add (shl count 2) 4) line column]))
      (store length array count)
      (return array)

  # The same for elements of 8 bytes.
  rt.new_wide_array:
    params: [count, line, column]
    body: |
      (if (ge count 134217728) [(do-call rt.no_memory [line column]) (unreachable)])
      (move array (call rt.allocate [(add (shl count 3) 4) line column]))
      (store length array count)
      (return array)

  rt.new_string:
    params: [count, line, column]
    body: |
      (move string (call rt.allocate [(and (add count 7) -4) line column]))
      (store length string count)
      (return string)

  # ---- Strings.

  rt.size:
    params: [s]
    body: (return (load length s))

  rt.ord:
    params: [s]
    body: |
      (if (eq (load length s) 0) [(return -1)])
      (return (load-byte bytes (add s 4)))

  rt.chr:
    params: [code, line, column]
    body: |
      (if (ugt code 255) [(do-call rt.bad_chr [line column]) (unreachable)])
      (return (call rt.character [code]))

  # Strings of one byte are shared. Filling the entry in at each use costs less than a test.
  rt.character:
    params: [code]
    body: |
      (move string (add (address rt.characters) (shl code 3)))
      (store length string 1)
      (store-byte bytes (add string 4) code)
      (return string)

  # Unsigned, a negative first or count is too large, and neither test can overflow.
  rt.substring:
    params: [s, first, count, line, column]
    body: |
      (move size (load length s))
      (if (ugt first size) [(do-call rt.bad_substring [line column]) (unreachable)])
      (if (ugt count (sub size first)) [(do-call rt.bad_substring [line column]) (unreachable)])
      (if (eq count 1) [(return (call rt.character [(load-byte bytes (add (add s first) 4))]))])
      (if (eq count 0) [(return (address rt.empty))])
      (move part (call rt.new_string [count line column]))
      (do-call rt.copy [part (add s first) count])
      (return part)

  rt.concat:
    params: [a, b, line, column]
    body: |
      (move size_a (load length a))
      (move size_b (load length b))
      (if (eq size_a 0) [(return b)])
      (if (eq size_b 0) [(return a)])
      (move both (call rt.new_string [(add size_a size_b) line column]))
      (do-call rt.copy_words [both a size_a])
      (do-call rt.copy [(add both size_a) b size_b])
      (return both)

  # Like a string's, both addresses are a word short of their bytes. The count is not 0.
  rt.copy:
    params: [to, from, count]
    body: |
      (move end (add from count))
      (if (ne (and count 1) 0) [
        (store-byte bytes (add to 4) (load-byte bytes (add from 4)))
        (move to (add to 1))
        (move from (add from 1))])
      (while (ne from end) [
        (store-byte bytes (add to 4) (load-byte bytes (add from 4)))
        (store-byte bytes (add to 5) (load-byte bytes (add from 5)))
        (move to (add to 2))
        (move from (add from 2))])
      (leave)

  # The same from the start of one string to that of another. It rounds the count up.
  rt.copy_words:
    params: [to, from, count]
    body: |
      (move end (add from count))
      (label word)
      (store bytes (add to 4) (load bytes (add from 4)))
      (move to (add to 4))
      (move from (add from 4))
      (if (ult from end) [(jump word)])
      (leave)

  # The odd bytes at the end go first, and then whole words. When b is a short literal, all but its tests folds away.
  rt.strings_differ:
    params: [a, b]
    body: |
      (move size (load length b))
      (if (ne size (load length a)) [(return 1)])
      (if (ne (and size 1) 0) [
        (if (ne (load-byte bytes (add (add a size) 3)) (load-byte bytes (add (add b size) 3))) [(return 1)])])
      (move words (and size -4))
      (if (ne (and size 2) 0) [
        (if (ne (load-byte bytes (add (add a words) 4)) (load-byte bytes (add (add b words) 4))) [(return 1)])
        (if (ne (load-byte bytes (add (add a words) 5)) (load-byte bytes (add (add b words) 5))) [(return 1)])])
      (if (eq words 0) [(return 0)])
      (move end (add a words))
      (label word)
      (if (ne (load bytes (add a 4)) (load bytes (add b 4))) [(return 1)])
      (move a (add a 4))
      (move b (add b 4))
      (if (ne a end) [(jump word)])
      (return 0)

  # Negative, zero or positive, as a sorts before, with or after b. The first bytes mostly decide.
  rt.compare_strings:
    params: [a, b]
    body: |
      (move size_a (load length a))
      (move size_b (load length b))
      (if (eq size_a 0) [(jump lengths)])
      (if (eq size_b 0) [(jump lengths)])
      (move difference (sub (load-byte bytes (add a 4)) (load-byte bytes (add b 4))))
      (if (ne difference 0) [(return difference)])
      (move shorter size_b)
      (if (lt size_a size_b) [(move shorter size_a)])
      (move last (add a (sub shorter 1)))
      (while (ne a last) [
        (move difference (sub (load-byte bytes (add a 5)) (load-byte bytes (add b 5))))
        (move a (add a 1))
        (move b (add b 1))
        (if (ne difference 0) [(return difference)])])
      (label lengths)
      (return (sub size_a size_b))

  # ---- Integers.

  rt.not:
    params: [n]
    body: (return (eq n 0))

  # Writes a decimal that ends where rt.digits ends, and gives its start.
  # It works on the negative, since -2147483648 has no positive.
  rt.decimal:
    params: [n]
    body: |
      (move rest n)
      (if (gt n 0) [(move rest (sub 0 n))])
      (move at (add (address rt.digits) 12))
      (label digit)
      (move at (sub at 1))
      (move tens (div rest 10))
      (store-byte buffer at (add (sub (mul tens 10) rest) 48))
      (move rest tens)
      (if (ne rest 0) [(jump digit)])
      (if (lt n 0) [(move at (sub at 1)) (store-byte buffer at 45)])
      (return at)

  # ---- Input.

  # A byte, or -1 at the end.
  rt.read_byte:
    body: |
      (move next (load input-next (address rt.input_next)))
      (if (eq next (load input-end (address rt.input_end))) [
        (move next (call rt.refill []))
        (if (eq next 0) [(return -1)])])
      (store input-next (address rt.input_next) (add next 1))
      (return (load-byte buffer next))

  # Gives the start of more input, or 0. Output is flushed before the wait, so that a prompt shows.
  rt.refill:
    body: |
      (do-call rt.flush [])
      (move count (call sys.read [0 (address rt.input) 4096]))
      (if (le count 0) [(return 0)])
      (store input-end (address rt.input_end) (add (address rt.input) count))
      (return (address rt.input))

  rt.getchar:
    body: |
      (move code (call rt.read_byte []))
      (if (lt code 0) [(return (address rt.empty))])
      (return (call rt.character [code]))

  # Skips white space, and reads a sign, digits, and the byte after them. With no digits it gives 0.
  rt.read_int:
    body: |
      (label blank)
      (move code (call rt.read_byte []))
      (if (eq code 32) [(jump blank)])
      (if (ule (sub code 9) 4) [(jump blank)])
      (move sign 1)
      (if (eq code 45) [(move sign -1) (move code 43)])
      (if (eq code 43) [(move code (call rt.read_byte []))])
      (move n 0)
      (while (ule (sub code 48) 9) [
        (move n (add (mul n 10) (sub code 48)))
        (move code (call rt.read_byte []))])
      (return (mul n sign))

  # ---- Endings.

  rt.exit:
    params: [status]
    body: |
      (do-call rt.flush [])
      (do-call sys.exit [status])
      (unreachable)

  rt.runtime_error:
    params: [what, line, column]
    body: |
      (move text (call rt.concat [what (address rt.line_end) line column]))
      (do-call rt.fail [line column text])
      (unreachable)

  rt.nil_record:
    params: [line, column]
    body: (do-call rt.fail [line column (address rt.nil_text)]) (unreachable)

  rt.nil_reference:
    params: [line, column]
    body: (do-call rt.fail [line column (address rt.reference_text)]) (unreachable)

  rt.bad_index:
    params: [line, column]
    body: (do-call rt.fail [line column (address rt.index_text)]) (unreachable)

  rt.negative_size:
    params: [line, column]
    body: (do-call rt.fail [line column (address rt.size_text)]) (unreachable)

  rt.zero_divisor:
    params: [line, column]
    body: (do-call rt.fail [line column (address rt.divisor_text)]) (unreachable)

  rt.bad_chr:
    params: [line, column]
    body: (do-call rt.fail [line column (address rt.chr_text)]) (unreachable)

  rt.bad_substring:
    params: [line, column]
    body: (do-call rt.fail [line column (address rt.substring_text)]) (unreachable)

  rt.no_memory:
    params: [line, column]
    body: (do-call rt.fail [line column (address rt.memory_text)]) (unreachable)

  # FILE:LINE:COL: runtime error: WHAT. translate supplies rt.source, the file's name.
  rt.fail:
    params: [line, column, what]
    body: |
      (do-call rt.flush [])
      (do-call rt.complain [(address rt.source)])
      (do-call rt.complain_at [line])
      (do-call rt.complain_at [column])
      (do-call rt.complain [(address rt.error)])
      (do-call rt.complain [what])
      (do-call sys.exit [120])
      (unreachable)

  rt.complain:
    params: [s]
    body: (do-call sys.write [2 (add s 4) (load length s)]) (leave)

  rt.complain_at:
    params: [n]
    body: |
      (do-call rt.complain [(address rt.colon)])
      (move at (call rt.decimal [n]))
      (do-call sys.write [2 at (sub (add (address rt.digits) 12) at)])
      (leave)
