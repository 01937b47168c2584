# Output for an operating system, where a system call is dear.
version: 1

spaces:
  rt.output: 4096
  rt.output_size: 4

routines:
  rt.print:
    params: [s]
    body: |
      (move end (add s (load length s)))
      (while (ne s end) [
        (do-call rt.put [(load-byte bytes (add s 4))])
        (move s (add s 1))])
      (leave)

  rt.print_int:
    params: [n]
    body: |
      (move at (call rt.decimal [n]))
      (while (ne at (add (address rt.digits) 12)) [
        (do-call rt.put [(load-byte buffer at)])
        (move at (add at 1))])
      (leave)

  rt.put:
    params: [byte]
    body: |
      (move size (load output-size (address rt.output_size)))
      (if (eq size 4096) [(do-call rt.flush []) (move size 0)])
      (store-byte buffer (add (address rt.output) size) byte)
      (store output-size (address rt.output_size) (add size 1))
      (leave)

  # A pipe may take fewer bytes than it is offered. On an error the rest is dropped.
  rt.flush:
    body: |
      (move at (address rt.output))
      (move size (load output-size (address rt.output_size)))
      (store output-size (address rt.output_size) 0)
      (while (gt size 0) [
        (move written (call sys.write [1 at size]))
        (if (le written 0) [(leave)])
        (move at (add at written))
        (move size (sub size written))])
      (leave)
