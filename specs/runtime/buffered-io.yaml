# Output for an operating system, where a system call is dear.
version: 1

spaces:
  rt.output: 4096
  rt.output_size: 4

texts:
  rt.output_text: ":1:1: runtime error: cannot write the output\n"

routines:
  # A string that does not fit is written from where it is.
  rt.print:
    params: [s]
    body: |
      (move size (load output-size (address rt.output_size)))
      (move count (load length s))
      (if (gt (add size count) 4096) [(do-call rt.flush_with [(add s 4) count]) (leave)])
      (store output-size (address rt.output_size) (add size count))
      (move to (add (address rt.output) size))
      (move end (add s count))
      (while (ne s end) [
        (store-byte buffer to (load-byte bytes (add s 4)))
        (move s (add s 1))
        (move to (add to 1))])
      (leave)

  rt.print_int:
    params: [n]
    body: |
      (move at (call rt.decimal [n]))
      (move end (add (address rt.digits) 12))
      (move size (load output-size (address rt.output_size)))
      (if (gt size 4084) [(do-call rt.flush_with [at (sub end at)]) (leave)])
      (store output-size (address rt.output_size) (add size (sub end at)))
      (move to (add (address rt.output) size))
      (label digit)
      (store-byte buffer to (load-byte buffer at))
      (move at (add at 1))
      (move to (add to 1))
      (if (ne at end) [(jump digit)])
      (leave)

  rt.flush:
    body: (do-call rt.flush_with [0 0]) (leave)

  # Writes the buffer, and then some more bytes. A pipe may take fewer than it is offered.
  rt.flush_with:
    params: [more, count]
    body: |
      (move at (address rt.output))
      (move size (load output-size (address rt.output_size)))
      (store output-size (address rt.output_size) 0)
      (while (gt (add size count) 0) [
        (if (eq size 0) [(move at more) (move size count) (move count 0)])
        (move written (call sys.write [1 at size]))
        (if (le written 0) [(do-call rt.cannot_write []) (unreachable)])
        (move at (add at written))
        (move size (sub size written))])
      (leave)

  # The disk is full, or the pipe is closed. This is not left to rt.fail, which flushes.
  rt.cannot_write:
    body: |
      (do-call rt.complain [(address rt.source)])
      (do-call rt.complain [(address rt.output_text)])
      (do-call sys.exit [120])
      (unreachable)
