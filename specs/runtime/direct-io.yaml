# Output for a simulator, where a system call costs less than copying the bytes would.
# Nothing is held back, so nothing is lost when the simulator stops a program.
version: 1

routines:
  rt.print:
    params: [s]
    body: (do-call sys.write [1 (add s 4) (load length s)]) (leave)

  rt.print_int:
    params: [n]
    body: |
      (move at (call rt.decimal [n]))
      (do-call sys.write [1 at (sub (add (address rt.digits) 12) at)])
      (leave)

  rt.flush:
    body: (leave)
