# What the Linux targets share. The system starts a routine named on.*, as it starts main,
# so every program has it.
version: 1

texts:
  rt.stack_text: "stack overflow\n"

routines:
  # The handler of SIGSEGV, on a stack of its own. It is given the address that could not be
  # reached, three of the program's registers, and a table that says where the code came from.
  # An entry is an address, a line and a column; the addresses rise from 0 to 0xffffffff.
  #
  # An address further from the stack pointer than the guard is long (64 MiB) is a miscompilation.
  # The handler then returns, and the program dies of the signal.
  #
  # The library has no lines. From there, the caller is named: by the link register,
  # or else by the innermost word of the stack that points into the program's own code.
  on.bad_address:
    params: [address, stack, counter, link, table]
    body: |
      (if (uge (add (sub address stack) 67108864) 134217728) [(leave)])
      (move stack (and (add stack 4095) -4096))
      (move at (add counter 1))
      (label search)
      (move entry table)
      (while (ult (load system (add entry 12)) at) [(move entry (add entry 12))])
      (if (eq (load system (add entry 4)) 0) [
        (move at link)
        (move link (load system stack))
        (move stack (add stack 4))
        (jump search)])
      (do-call rt.fail [(load system (add entry 4)) (load system (add entry 8)) (address rt.stack_text)])
      (unreachable)
