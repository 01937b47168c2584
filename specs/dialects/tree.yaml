version: 1
dialect: tree
summary: >-
  Appel's intermediate trees: 32-bit words, temporaries, memory, labels and calls.
  The program holds the routines of the run-time library that it uses.
root: program
unit: function
lines: [stm, function, datum]
interpreter: tree
invariants: [labels-are-defined, symbols-are-defined]

families:
  # Shifts use the low five bits of the count. shr is logical and sar arithmetic.
  # mulh and mulhu give the high word of the signed and the unsigned product.
  # div and rem truncate and wrap; a check before them rules a zero divisor out.
  arithmetic: [add, sub, mul, div, rem, and, or, xor, shl, shr, sar, mulh, mulhu]
  comparison: [eq, ne, lt, le, gt, ge, ult, ule, ugt, uge]
  loading: [load, load-byte]
  storing: [store, store-byte]
  calling: [call, do-call]

plus:
  program:
    '(program functions:[function] data:[datum])': >-
      Starts in main, which never returns. The target supplies sys.read, sys.write, sys.grow and sys.exit.

  function:
    '(function name:name site:site params:[local] frame:int body:[stm])': >-
      Has frame bytes of memory for its captured variables. A site of 0 0 marks a routine of the library.

  site:
    '(at line:int column:int)': A place in the source.

  datum:
    '(text label:name value:text)': A word that holds the length, then the bytes.
    '(space label:name size:int)': That many zero bytes, at a multiple of 4.

  exp:
    test: 1 or 0.
    '(const value:int)': A word.
    '(temp name:local)': The value of a temporary.
    '(address label:name)': The address of a datum.
    '(frame)': The address of this call's frame.
    '(arithmetic left:exp right:exp)': Wraps, and never faults.
    '(loading region:name address:exp)': >-
      An aligned word, or an unsigned byte. Accesses that name different regions never overlap.
      What was once loaded from the regions length, nullable-length and bytes never changes.
    '(call callee:name args:[exp])': The value that the function returns.
    '(eseq effect:stm value:exp)': Does the effect, then gives the value.

  test:
    '(comparison left:exp right:exp)': Those that start with u are unsigned.

  stm:
    exit: Control never goes on to the next statement.
    '(move target:local value:exp)': Sets a temporary.
    '(storing region:name address:exp value:exp)': Writes an aligned word, or the low byte.
    '(do-call callee:name args:[exp])': Calls a function for its effects.
    '(check test:test fault:fault)': Goes on only if the test holds.
    '(do value:exp)': Evaluates for the effects.
    '(seq steps:[stm])': One after another.
    '(label name:local)': Where jumps and branches arrive.

  exit:
    '(jump target:local)': Goes to a label.
    '(branch test:test yes:local no:local)': Goes to one of two labels.
    '(return value:exp)': Returns a value.
    '(leave)': Returns no value.
    '(unreachable)': Follows a call that never returns.

  fault:
    '(fault handler:name line:int column:int)': Calls the handler with the line and column. It never returns.
