# The Java virtual machine, in Jasmin's notation. docs/jvm.md describes the format.
version: 1

runtime: [../runtime/jvm.yaml]

# The JVM wants types, so this target leaves the pipeline while they are still known. Its own compiler does the optimising.
edit:
  - replace-from: translate
    with:
      - link-routines
      - group-captures
      - close-functions
      - allocate-arrays
      - hoist-declarations
      - {name: loop-tail-calls, when: 'opt >= 1'}
      # To bounce a call of a value would slow down a method that ends by calling another. See jvm-tail-calls.yaml.
      - {name: trampoline, values: 'false', when: 'opt >= 1'}
      - pack-arguments
      - split-strings
      - {name: split-functions, bytes: 8000} # HotSpot only interprets a larger method
      - {name: select, use: select-stack-code}
      - {name: peephole, use: peephole-stack-code}
      - {name: shorten, use: peephole-stack-code, rules: short-forms}
      - widen-branches
      - split-classes
      - {name: emit, use: emit-jasmin}

families:
  ring: [add, sub, mul]
  division: [div, rem]
  equality: [eq, ne]
  float-arithmetic: [add-f32, sub-f32, mul-f32, div-f32, add-f64, sub-f64, mul-f64, div-f64]
  negation: [neg-f32, neg-f64]
  magnitude: [abs-f32, abs-f64]
  float-less: [lt-f32, le-f32, lt-f64, le-f64]
  float-other: [eq-f32, ne-f32, gt-f32, ge-f32, eq-f64, ne-f64, gt-f64, ge-f64]
  any-comparison: [comparison, lt-f32, le-f32, lt-f64, le-f64, eq-f32, ne-f32, gt-f32, ge-f32, eq-f64, ne-f64, gt-f64, ge-f64]

# In each list the first rule that fits wins. {a} is the code that pushes a, and "it" is the whole form.
values:
  # ---- Constants and variables.
  - {name: int, match: (int k), emit: 'ldc {k}'}
  - {name: single, match: (const-f32 x), emit: 'ldc {single(x)}'}
  - {name: double, match: (const-f64 x), emit: 'ldc2_w {x}'}
  - {name: string, match: (string s), emit: 'ldc {s}'}
  - {name: nil, match: (nil), emit: aconst_null}
  - {name: nil-of, match: (nil-of _), emit: aconst_null}

  - {name: global, match: (var x), when: isStatic(x), emit: 'getstatic Main/{name(x)} {descriptor(x)}'}
  - {name: local, match: (var x), emit: '{prefix(x)}load {slot(x)}'}
  - {name: assign-global, match: (assign (var x) v), when: isStatic(x), emit: '{v}, putstatic Main/{name(x)} {descriptor(x)}'}
  - {name: assign-local, match: (assign (var x) v), emit: '{v}, {prefix(x)}store {slot(x)}'}
  - {name: variable, match: (variable x _ _ v), emit: '{v}, {prefix(x)}store {slot(x)}'}
  - {name: let, match: (let variables body), emit: '{variables}, {body}'}

  # ---- Operators. The JVM's integers wrap and truncate just as nano's do.
  - {name: negate, match: (sub (int 0) a), emit: '{a}, ineg'}
  - {name: ring, match: (ring a b), emit: '{a}, {b}, i{form(it)}'}
  - {name: divide-by-constant, match: (division a (int k)), when: k != 0, emit: '{a}, ldc {k}, i{form(it)}'}
  - {name: divide, match: (division a b), emit: '{a}, {b}, i{form(it)} ! zero-divisor'}
  - {name: truth, match: (any-comparison _ _), emit: '{unless it False}, ldc 1, goto End, False:, ldc 0, End:'}

  - {name: float-arithmetic, match: (float-arithmetic a b), emit: '{a}, {b}, {prefix(it)}{stem(it)}'}
  - {name: float-negate, match: (negation a), emit: '{a}, {prefix(it)}neg'}
  - {name: magnitude, match: (magnitude a), emit: '{a}, invokestatic java/lang/Math/abs({descriptor(it)}){descriptor(it)}'}
  - {name: sqrt-f32, match: (sqrt-f32 a), emit: '{a}, f2d, invokestatic java/lang/Math/sqrt(D)D, d2f'}
  - {name: sqrt-f64, match: (sqrt-f64 a), emit: '{a}, invokestatic java/lang/Math/sqrt(D)D'}
  - {name: int-to-f32, match: (int-to-f32 a), emit: '{a}, i2f'}
  - {name: int-to-f64, match: (int-to-f64 a), emit: '{a}, i2d'}
  - {name: f32-to-f64, match: (f32-to-f64 a), emit: '{a}, f2d'}
  - {name: f64-to-f32, match: (f64-to-f32 a), emit: '{a}, d2f'}
  # d2i alone would differ from the other targets for NaN, and for what is too large.
  - {name: f32-to-int, match: (f32-to-int a), emit: '{a}, f2d, invokestatic Main/truncate(D)I'}
  - {name: f64-to-int, match: (f64-to-int a), emit: '{a}, invokestatic Main/truncate(D)I'}

  # ---- Control.
  - {name: nothing, match: '(seq [])', emit: ''}
  - {name: seq, match: '(seq [steps... last])', emit: '{drop steps}, {last}'}
  - {name: if-then, match: '(if _ test yes (seq []))', emit: '{unless test End}, {yes}, End:'}
  - {name: if-else, match: '(if _ test (seq []) no)', emit: '{if test End}, {no}, End:'}
  - {name: if, match: (if _ test yes no), emit: '{unless test Else}, {yes}, goto End, Else:, {no}, End:'}
  - {name: while, match: (while test body), emit: 'Loop:, {unless test Done}, {loop body Done Loop}, goto Loop, Done:'}
  - {name: break, match: (break), emit: '{break}'}
  - {name: continue, match: (continue), emit: '{continue}'}
  - {name: return, match: (return v), emit: '{return v}'}

  # Only null is of every record's type, so the verifier must see it pushed.
  - name: call-for-nil
    match: (call f args)
    when: kind(it) == "null"
    emit: '{args}, invokestatic Main/{name(f)}{signature(f)}, pop, aconst_null'
  - {name: call, match: (call f args), emit: '{args}, invokestatic Main/{name(f)}{signature(f)}'}
  - {name: function-value, match: (function-value f), emit: 'getstatic {valueClass(f)}/value {descriptor(f)}'}
  - {name: call-value, match: (call-value t f args), emit: '{f}, {args}, invokevirtual {class(t)}/apply{signature(t)}'}

  # ---- Records. A new object is all zeros.
  - {name: record, match: (record t inits), emit: 'new {class(t)}, dup, invokespecial {class(t)}/<init>()V, {inits}'}
  - {name: init-zero, match: (init _ v), when: isZero(v), emit: ''}
  - {name: init, match: (init _ v), emit: 'dup, {v}, putfield {field(it)}'}
  - {name: upcast, match: (upcast _ v), emit: '{v}'}
  - {name: needless-downcast, match: (downcast t v), when: class(t) == class(v), emit: '{v}'}
  - {name: downcast, match: (downcast t v), emit: '{v}, checkcast {class(t)}'}
  - {name: non-nil, match: (non-nil v), emit: '{v}, dup, invokevirtual java/lang/Object/getClass()Ljava/lang/Class; ! nil-reference, pop'}

  - {name: field, match: (field _ r _), emit: '{r}, getfield {field(it)} ! nil-record'}
  - {name: unchecked-field, match: (unchecked-field _ r _), emit: '{r}, getfield {field(it)}'}
  - {name: assign-unchecked-field, match: (assign place@(unchecked-field _ r _) v), emit: '{r}, {v}, putfield {field(place)}'}
  # A store checks its place after the value is worked out, which is too late if anybody could tell. Then a load goes first.
  - name: assign-field
    match: (assign place@(field _ r _) v)
    when: isQuiet(v)
    emit: '{r}, {v}, putfield {field(place)} ! nil-record at place'
  - name: check-and-assign-field
    match: (assign place@(field _ r _) v)
    emit: '{r}, dup, getfield {field(place)} ! nil-record at place, {pop(place)}, {v}, putfield {field(place)}'

  # ---- Arrays. One that holds itself has no descriptor, so it is erased to an array of objects.
  - {name: length, match: (length _ a), emit: '{a}, arraylength'}
  - {name: erased-index, match: (index t a i), when: isErased(t), emit: '{a}, {i}, aaload ! bad-index, checkcast {class(it)}'}
  - {name: index, match: (index _ a i), emit: '{a}, {i}, {prefix(it)}aload ! bad-index'}
  - {name: erased-unchecked-index, match: (unchecked-index t a i), when: isErased(t), emit: '{a}, {i}, aaload, checkcast {class(it)}'}
  - {name: unchecked-index, match: (unchecked-index _ a i), emit: '{a}, {i}, {prefix(it)}aload'}
  - {name: assign-unchecked-index, match: (assign place@(unchecked-index _ a i) v), emit: '{a}, {i}, {v}, {prefix(place)}astore'}
  - name: assign-index
    match: (assign place@(index _ a i) v)
    when: isQuiet(v)
    emit: '{a}, {i}, {v}, {prefix(place)}astore ! bad-index at place'
  - name: check-and-assign-index
    match: (assign place@(index _ a i) v)
    emit: '{a}, {i}, dup2, {prefix(place)}aload ! bad-index at place, {pop(place)}, {v}, {prefix(place)}astore'

  - name: small-zeroed-array
    match: (array t (int k) v)
    when: isZero(v) && prefix(element(t)) != "a" && k >= 0 && k < 134217728
    emit: 'ldc {k}, newarray {kind(element(t))}'
  - name: zeroed-array
    match: (array t size v)
    when: isZero(v) && prefix(element(t)) != "a"
    emit: '{size}, ldc "{position(it)}", invokestatic Main/checkSize(ILjava/lang/String;)I, newarray {kind(element(t))}'
  - name: array-of-references
    match: (array t size v)
    when: prefix(element(t)) == "a"
    emit: |
      {size}, {v}, swap
      ldc "{position(it)}", invokestatic Main/checkSize(ILjava/lang/String;)I, anewarray {elementClass(t)}
      dup_x1, swap, invokestatic java/util/Arrays/fill([Ljava/lang/Object;Ljava/lang/Object;)V
  - name: array-of-doubles
    match: (array t size v)
    when: kind(element(t)) == "double"
    emit: |
      {size}, {v}, dup2_x1, pop2
      ldc "{position(it)}", invokestatic Main/checkSize(ILjava/lang/String;)I, newarray double
      dup_x2, dup_x2, pop, invokestatic java/util/Arrays/fill([DD)V
  - name: array
    match: (array t size v)
    emit: |
      {size}, {v}, swap
      ldc "{position(it)}", invokestatic Main/checkSize(ILjava/lang/String;)I, newarray {kind(element(t))}
      dup_x1, swap, invokestatic java/util/Arrays/fill({descriptor(t)}{descriptor(element(t))})V

  # ---- The library. A string is Java's, with a character for each byte.
  - {name: print, match: '(library :print _ args)', emit: '{args}, invokestatic Main/print(Ljava/lang/String;)V'}
  - {name: print-int, match: '(library :print-int _ args)', emit: '{args}, invokestatic Main/printInt(I)V'}
  - {name: flush, match: '(library :flush _ _)', emit: invokestatic Main/flush()V}
  - {name: getchar, match: '(library :getchar _ _)', emit: invokestatic Main/getchar()Ljava/lang/String;}
  - {name: read-int, match: '(library :read-int _ _)', emit: invokestatic Main/readInt()I}
  - {name: exit, match: '(library :exit _ args)', emit: '{args}, invokestatic Main/exit(I)V'}
  - {name: not, match: '(library :not _ [a])', emit: '{if a True}, ldc 1, goto End, True:, ldc 0, End:'}
  - {name: read-byte, match: '(library :ord _ [(library :getchar _ _)])', emit: invokestatic Main/readByte()I}
  - {name: ord, match: '(library :ord _ args)', emit: '{args}, invokestatic Main/ord(Ljava/lang/String;)I'}
  - {name: size, match: '(library :size _ args)', emit: '{args}, invokevirtual java/lang/String/length()I'}
  - name: runtime-error
    match: '(library :runtime-error _ args)'
    emit: '{args}, ldc "{position(it)}", swap, invokestatic Main/fault(Ljava/lang/String;Ljava/lang/String;)V'
  - name: chr
    match: '(library :chr _ args)'
    emit: '{args}, ldc "{position(it)}", invokestatic Main/chr(ILjava/lang/String;)Ljava/lang/String;'
  - name: substring
    match: '(library :substring _ args)'
    emit: '{args}, ldc "{position(it)}", invokestatic Main/substring(Ljava/lang/String;IILjava/lang/String;)Ljava/lang/String;'
  - name: concat
    match: '(library :concat _ args)'
    emit: '{args}, invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;'
  - name: strings-differ
    match: '(library :strings-differ _ args)'
    emit: '{args}, invokevirtual java/lang/String/equals(Ljava/lang/Object;)Z, ldc 1, ixor'
  - name: compare-strings
    match: '(library :compare-strings _ args)'
    emit: '{args}, invokevirtual java/lang/String/compareTo(Ljava/lang/String;)I'

# {drop a}
effects:
  - {name: no-value, when: kind(it) == "void", emit: '{it}'}
  - {name: drop-int, match: (int _), emit: ''}
  - {name: drop-seq, match: (seq steps), emit: '{drop steps}'}
  - {name: drop-let, match: (let variables body), emit: '{variables}, {drop body}'}
  - {name: drop-if, match: (if _ test yes no), emit: '{unless test Else}, {drop yes}, goto End, Else:, {drop no}, End:'}
  - {name: drop-non-nil, match: (non-nil v), emit: '{v}, invokevirtual java/lang/Object/getClass()Ljava/lang/Class; ! nil-reference, pop'}
  - {name: drop, emit: '{it}, {pop(it)}'}

# {if a Target} and {unless a Target}. sense tells them apart, and condition is the comparison or its opposite, to suit.
tests:
  - {name: always, match: (int k), when: (k != 0) == sense(it), emit: goto Target}
  - {name: never, match: (int _), emit: ''}
  - {name: is-nil, match: (equality a b), when: prefix(b) == "a" && isZero(b) && condition(it) == "eq", emit: '{a}, ifnull Target'}
  - {name: is-not-nil, match: (equality a b), when: prefix(b) == "a" && isZero(b), emit: '{a}, ifnonnull Target'}
  - {name: compare-references, match: (equality a b), when: prefix(b) == "a", emit: '{a}, {b}, if_acmp{condition(it)} Target'}
  - {name: compare-with-zero, match: (comparison a (int 0)), emit: '{a}, if{condition(it)} Target'}
  - {name: compare, match: (comparison a b), emit: '{a}, {b}, if_icmp{condition(it)} Target'}
  # For a NaN cmpg gives 1 and cmpl gives -1. Each takes the one that makes its comparison false.
  - {name: compare-floats-less, match: (float-less a b), emit: '{a}, {b}, {prefix(a)}cmpg, if{condition(it)} Target'}
  - {name: compare-floats, match: (float-other a b), emit: '{a}, {b}, {prefix(a)}cmpl, if{condition(it)} Target'}

  # These short-circuit: no truth value is ever on the stack.
  - {name: unless-and, match: (if _ a b (int 0)), when: '!sense(it)', emit: '{unless a Target}, {unless b Target}'}
  - {name: if-and, match: (if _ a b (int 0)), emit: '{unless a Skip}, {if b Target}, Skip:'}
  - {name: if-or, match: (if _ a (int 1) b), when: sense(it), emit: '{if a Target}, {if b Target}'}
  - {name: unless-or, match: (if _ a (int 1) b), emit: '{if a Skip}, {unless b Target}, Skip:'}
  - {name: test-if, match: (if _ a b c), emit: '{unless a Else}, {jump b Target}, goto End, Else:, {jump c Target}, End:'}
  - {name: test-seq, match: '(seq [steps... last])', emit: '{drop steps}, {jump last Target}'}
  - {name: test-let, match: (let variables body), emit: '{variables}, {jump body Target}'}
  - {name: if-true, when: sense(it), emit: '{it}, ifne Target'}
  - {name: if-false, emit: '{it}, ifeq Target'}

# {return a}, and the body of each function.
returns:
  - {name: return-if, match: (if _ test yes no), emit: '{unless test Else}, {return yes}, Else:, {return no}'}
  - {name: return-seq, match: '(seq [steps... last])', emit: '{drop steps}, {return last}'}
  - {name: return-let, match: (let variables body), emit: '{variables}, {return body}'}
  - {name: return-value, emit: '{it}, {prefix(it)}return'}

# The JVM makes these checks itself, so they cost nothing until they fail. Each handler follows its method.
faults:
  zero-divisor:
    catch: java/lang/ArithmeticException
    emit: 'ldc "{position(it)}", ldc "division by zero", invokestatic Main/fault(Ljava/lang/String;Ljava/lang/String;)V, athrow'
  bad-index:
    catch: java/lang/ArrayIndexOutOfBoundsException
    emit: 'ldc "{position(it)}", ldc "index out of range", invokestatic Main/fault(Ljava/lang/String;Ljava/lang/String;)V, athrow'
  nil-record:
    catch: java/lang/NullPointerException
    emit: 'ldc "{position(it)}", ldc "nil record", invokestatic Main/fault(Ljava/lang/String;Ljava/lang/String;)V, athrow'
  nil-reference:
    catch: java/lang/NullPointerException
    emit: 'ldc "{position(it)}", ldc "nil reference", invokestatic Main/fault(Ljava/lang/String;Ljava/lang/String;)V, athrow'

peepholes:
  - {name: increment, match: 'iload {x}, ldc {k}, iadd, istore {x}', when: 'fitsSigned(k, 16)', emit: 'iinc {x} {k}'}
  - {name: increment-from-left, match: 'ldc {k}, iload {x}, iadd, istore {x}', when: 'fitsSigned(k, 16)', emit: 'iinc {x} {k}'}
  - {name: decrement, match: 'iload {x}, ldc {k}, isub, istore {x}', when: 'fitsSigned(-k, 16)', emit: 'iinc {x} {-k}'}
  - {name: negative-constant, match: 'ldc {k}, ineg', emit: 'ldc {wrap(-k)}'}
  - {name: times-one, match: 'ldc 1, imul', emit: ''}
  - {name: plus-zero, match: 'ldc 0, iadd', emit: ''}
  - {name: unused-int, match: 'iload {x}, pop', emit: ''}
  - {name: unused-reference, match: 'aload {x}, pop', emit: ''}
  - {name: unused-constant, match: 'ldc {k}, pop', emit: ''}
  - {name: goto-next, match: 'goto {next}, {next}:', emit: '{next}:'}

# The same in fewer bytes, and with no entry in the constant pool.
short-forms:
  - {name: iconst-m1, match: ldc -1, emit: iconst_m1}
  - {name: iconst, match: 'ldc {k}', when: k >= 0 && k <= 5, emit: 'iconst_{k}'}
  - {name: bipush, match: 'ldc {k}', when: 'fitsSigned(k, 8)', emit: 'bipush {k}'}
  - {name: sipush, match: 'ldc {k}', when: 'fitsSigned(k, 16)', emit: 'sipush {k}'}
  - {name: iload-n, match: 'iload {n}', when: n <= 3, emit: 'iload_{n}'}
  - {name: fload-n, match: 'fload {n}', when: n <= 3, emit: 'fload_{n}'}
  - {name: dload-n, match: 'dload {n}', when: n <= 3, emit: 'dload_{n}'}
  - {name: aload-n, match: 'aload {n}', when: n <= 3, emit: 'aload_{n}'}
  - {name: istore-n, match: 'istore {n}', when: n <= 3, emit: 'istore_{n}'}
  - {name: fstore-n, match: 'fstore {n}', when: n <= 3, emit: 'fstore_{n}'}
  - {name: dstore-n, match: 'dstore {n}', when: n <= 3, emit: 'dstore_{n}'}
  - {name: astore-n, match: 'astore {n}', when: n <= 3, emit: 'astore_{n}'}

classes:
  # A field follows for each member.
  record: |
    .class {class}
    .super {parent}
    .method <init>()V
      aload_0
      invokespecial {parent}/<init>()V
      return
    .end method

  function-type: |
    .class abstract {class}
    .method <init>()V
      aload_0
      invokespecial java/lang/Object/<init>()V
      return
    .end method
    .method abstract apply{signature}
    .end method

  # The class has the function's name, and one object.
  function-value: |
    .class {class}
    .super {parent}
    .field static value L{parent};
    .method static <clinit>()V
      new {class}
      dup
      invokespecial {class}/<init>()V
      putstatic {class}/value L{parent};
      return
    .end method
    .method <init>()V
      aload_0
      invokespecial {parent}/<init>()V
      return
    .end method
    .method apply{signature}
      {arguments}
      invokestatic Main/{class}{signature}
      {prefix}return
    .end method
