version: 1
dialect: tree
summary: >-
  Appel's intermediate trees: 32-bit words, floats, temporaries, memory, labels and calls.
  The program holds the routines of the run-time library that it uses.
root: program
unit: function
lines: [stm, function, datum]
interpreter: tree
invariants: [labels-are-defined, symbols-are-defined, kinds-agree]

# A temporary, a parameter or a function holds or gives a word, unless its name says otherwise, as sum:f64.3 does.

# rules/operators.yaml declares the members of these families.
operators: [arithmetic, comparison, float-binary, unary-operator]

families:
  float-const: [const-f32, const-f64]
  loading: [load, load-byte, load-f32, load-f64]
  storing: [store, store-byte, store-f32, store-f64]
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
    '(float-const value:float)': A float. const-f32 is the single nearest to the value.
    '(temp name:local)': The value of a temporary.
    '(address label:name)': The address of a datum.
    '(frame)': The address of this call's frame.
    '(arithmetic left:exp right:exp)': Wraps, and never faults.
    '(float-binary left:exp right:exp)': IEEE arithmetic, or a comparison that gives 1 or 0.
    '(unary-operator operand:exp)': A conversion, or a function of one value.
    '(loading region:name address:exp)': >-
      An unsigned byte, or a word or a float at a multiple of 4. Accesses that name different regions never overlap.
      What was once loaded from the regions length, nullable-length and bytes never changes.
    '(call callee:name args:[exp])': The value that the function returns.
    '(eseq effect:stm value:exp)': Does the effect, then gives the value.

  test:
    '(comparison left:exp right:exp)': Those that start with u are unsigned.

  stm:
    exit: Control never goes on to the next statement.
    '(move target:local value:exp)': Sets a temporary.
    '(storing region:name address:exp value:exp)': Writes the low byte, or a word or a float at a multiple of 4.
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
