# Native code through LLVM: one .ll file, for clang x.ll -o x on a 64-bit POSIX host.
#
# A word stays 32 bits wide, so an address is an offset into one block of memory.
# Pointers are typed, which clang 14 demands and later releases still read.
# docs/llvm.md describes the format.
version: 1

runtime: [../runtime/library.yaml, ../runtime/buffered-io.yaml]
collector: ../runtime/collector.yaml
floats: llvm-floats.yaml

build:
  - source: program.ll
    package: clang
    commands:
      - [clang, -O2, '{dir}/program.ll', -o, '{dir}/program']

# LLVM selects the instructions and allocates the registers.
edit:
  - remove: [select, copy-returns, early-liveness, narrow-clobbers, split-ranges, liveness, interference, color, frame, peephole, straighten]
  - {replace: emit, with: {name: emit, use: emit-llvm}}

families:
  plain: [add, sub, mul, and, or, xor] # LLVM has them by these names, and with no nsw they wrap
  signed: [lt, le, gt, ge]
  unsigned: [eq, ne, ult, ule, ugt, uge]

# The first template that fits wins. {new} is a new name, and %{new} the value of an expression.
templates:
  - {name: const, match: '(const k)', value: '{k}'}
  - {name: address, match: '(address label)', value: '{label}'}
  - {name: frame, match: '(frame)', value: '%frame'}
  - {name: temp, match: '(temp t)', emit: '%{new} = load i32, i32* %{t}'}
  - {name: move, match: '(move t v)', emit: 'store i32 {v}, i32* %{t}'}

  - {name: plain, match: '(plain a b)', emit: '%{new} = {plain} i32 {a}, {b}'}
  - {name: signed, match: '(signed a b)', emit: '%{new} = icmp s{signed} i32 {a}, {b}'}
  - {name: unsigned, match: '(unsigned a b)', emit: '%{new} = icmp {unsigned} i32 {a}, {b}'}

  # LLVM leaves a shift by 32 or more undefined.
  - name: shl
    match: '(shl a b)'
    emit: |
      %{new}.count = and i32 {b}, 31
      %{new} = shl i32 {a}, %{new}.count
  - name: shr
    match: '(shr a b)'
    emit: |
      %{new}.count = and i32 {b}, 31
      %{new} = lshr i32 {a}, %{new}.count
  - name: sar
    match: '(sar a b)'
    emit: |
      %{new}.count = and i32 {b}, 31
      %{new} = ashr i32 {a}, %{new}.count

  # It also leaves -2147483648 / -1 undefined, so a divisor of -1 never reaches sdiv or srem.
  - {name: div-by-constant, match: '(div a (const k))', when: 'k > 0', emit: '%{new} = sdiv i32 {a}, {k}'}
  - {name: rem-by-constant, match: '(rem a (const k))', when: 'k > 0', emit: '%{new} = srem i32 {a}, {k}'}
  - name: div
    match: '(div a b)'
    emit: |
      %{new}.negates = icmp eq i32 {b}, -1
      %{new}.negated = sub i32 0, {a}
      %{new}.dividend = select i1 %{new}.negates, i32 %{new}.negated, i32 {a}
      %{new}.divisor = select i1 %{new}.negates, i32 1, i32 {b}
      %{new} = sdiv i32 %{new}.dividend, %{new}.divisor
  - name: rem
    match: '(rem a b)'
    emit: |
      %{new}.negates = icmp eq i32 {b}, -1
      %{new}.divisor = select i1 %{new}.negates, i32 1, i32 {b}
      %{new} = srem i32 {a}, %{new}.divisor

  - name: mulh
    match: '(mulh a b)'
    emit: |
      %{new}.a = sext i32 {a} to i64
      %{new}.b = sext i32 {b} to i64
      %{new}.product = mul i64 %{new}.a, %{new}.b
      %{new}.high = lshr i64 %{new}.product, 32
      %{new} = trunc i64 %{new}.high to i32
  - name: mulhu
    match: '(mulhu a b)'
    emit: |
      %{new}.a = zext i32 {a} to i64
      %{new}.b = zext i32 {b} to i64
      %{new}.product = mul i64 %{new}.a, %{new}.b
      %{new}.high = lshr i64 %{new}.product, 32
      %{new} = trunc i64 %{new}.high to i32

  # Every address is below 2^31, so it does no harm that getelementptr extends the sign.
  # For the same reason a + k has not wrapped if k is positive, and k may be added on 64 bits, which is free.
  - name: load-with-offset
    match: '(load _ (add a (const k)))'
    when: 'k > 0'
    emit: |
      %{new}.base = getelementptr i8, i8* %memory, i32 {a}
      %{new}.byte = getelementptr i8, i8* %{new}.base, i32 {k}
      %{new}.word = bitcast i8* %{new}.byte to i32*
      %{new} = load i32, i32* %{new}.word
  - name: load
    match: '(load _ a)'
    emit: |
      %{new}.byte = getelementptr i8, i8* %memory, i32 {a}
      %{new}.word = bitcast i8* %{new}.byte to i32*
      %{new} = load i32, i32* %{new}.word
  - name: load-byte
    match: '(load-byte _ a)'
    emit: |
      %{new}.byte = getelementptr i8, i8* %memory, i32 {a}
      %{new}.low = load i8, i8* %{new}.byte
      %{new} = zext i8 %{new}.low to i32
  - name: store-with-offset
    match: '(store _ (add a (const k)) v)'
    when: 'k > 0'
    emit: |
      %{new}.base = getelementptr i8, i8* %memory, i32 {a}
      %{new}.byte = getelementptr i8, i8* %{new}.base, i32 {k}
      %{new}.word = bitcast i8* %{new}.byte to i32*
      store i32 {v}, i32* %{new}.word
  - name: store
    match: '(store _ a v)'
    emit: |
      %{new}.byte = getelementptr i8, i8* %memory, i32 {a}
      %{new}.word = bitcast i8* %{new}.byte to i32*
      store i32 {v}, i32* %{new}.word
  - name: store-byte
    match: '(store-byte _ a v)'
    emit: |
      %{new}.byte = getelementptr i8, i8* %memory, i32 {a}
      %{new}.low = trunc i32 {v} to i8
      store i8 %{new}.low, i8* %{new}.byte

  # A function's first argument says where its frame may end. A tail call hands its own back.
  - {name: do-call, match: '(do-call f args)', emit: 'call i32 @nano.{f}(i32 %frame{args})'}
  - name: move-call
    match: '(move-call t f args)'
    emit: |
      %{new} = call i32 @nano.{f}(i32 %frame{args})
      store i32 %{new}, i32* %{t}
  - name: tail-call
    match: '(tail-call f args)'
    emit: |
      %{new} = musttail call i32 @nano.{f}(i32 %top{args})
      ret i32 %{new}
  - name: check
    match: '(check test (fault handler line column))'
    emit: |
      br i1 {test}, label %{new}.holds, label %{new}.fails
      {new}.fails:
      call i32 @nano.{handler}(i32 %frame, i32 {line}, i32 {column}, i32 undef, i32 undef, i32 undef)
      unreachable
      {new}.holds:

  - {name: jump, match: '(jump label)', emit: 'br label %{label}'}
  - {name: branch, match: '(branch test yes no)', emit: 'br i1 {test}, label %{yes}, label %{no}'}
  - {name: return, match: '(return v)', emit: 'ret i32 {v}'}
  - {name: leave, match: '(leave)', emit: 'ret i32 0'}
  - {name: unreachable, match: '(unreachable)', emit: 'unreachable'}

# A comparison where a word is wanted.
widen: '%{new} = zext i1 {test} to i32'

# Each temporary has a stack slot, and LLVM makes SSA form of them.
temporary: '%{name} = alloca i32'
parameter: 'store i32 %{name}.in, i32* %{name}'

# musttail holds at every level of clang, but only between functions of one type. So all take five
# arguments, which go in registers, and any others through globals. The convention tailcc would lift
# the limit, but on x86-64 clang 22 loses the arguments that such a call puts on the stack.
arguments:
  count: 5
  declare: '@argument.{index} = internal global i32 0'
  put: 'store i32 {value}, i32* @argument.{index}'
  get: '%{name}.in = load i32, i32* @argument.{index}'

function: |
  define internal {result} @nano.{name}(i32 %top{params}) nounwind {
  {temporaries}
    %memory = load i8*, i8** @memory
    %frame = sub i32 %top, {frame}
  {blocks}
  }

# Starts each function of the program. The library's have no frames, and do not recur.
guard: |
  %native = call i8* @llvm.frameaddress.p0i8(i32 0)
  %native.end = load i8*, i8** @stack_end
  %native.full = icmp ult i8* %native, %native.end
  %frames.end = load i32, i32* @heap_end
  %frames.full = icmp slt i32 %frame, %frames.end
  %full = or i1 %native.full, %frames.full
  br i1 %full, label %overflow, label %room
  overflow:
  call void @overflow(i32 {line}, i32 {column})
  unreachable
  room:

# One zeroed block holds four equal parts: two for the data and the heap, one for frames and one for
# the native stack. It takes up memory only where it is touched. The program runs in a thread,
# since that is the portable way to give it a stack.
module: |
  ; $ clang -O2 FILE -o program
  ; $ ./program

  %texts = type {text-types}
  @texts = private constant %texts {texts}
  @source = private constant {source}

  {functions}

  {arguments}
  @memory = internal global i8* null
  @heap_next = internal global i32 {data-end}
  @heap_end = internal global i32 0
  @stack_end = internal global i8* null

  define i32 @main() nounwind {
  start:
    %attributes = alloca i8, i32 256, align 16
    %thread = alloca i64
    br label %reserve
  reserve: ; 2 GiB, or half as much until the system agrees
    %part = phi i64 [536870912, %start], [%half, %refused]
    %memory = call i8* @calloc(i64 4, i64 %part)
    %none = icmp eq i8* %memory, null
    br i1 %none, label %refused, label %fill
  refused:
    %half = lshr i64 %part, 1
    %holds_data = icmp uge i64 %half, {data-end}
    %holds_stack = icmp uge i64 %half, 1048576
    %enough = and i1 %holds_data, %holds_stack
    br i1 %enough, label %reserve, label %fail
  fill:
    store i8* %memory, i8** @memory
    %first = getelementptr i8, i8* %memory, i32 {texts-start}
    call i8* @memcpy(i8* %first, i8* bitcast (%texts* @texts to i8*), i64 {texts-size})
    %part32 = trunc i64 %part to i32
    %heap_end = mul i32 %part32, 2
    store i32 %heap_end, i32* @heap_end
    ; The stack lies on whole pages. Its last sixteenth is for the call that finds it full.
    %top = mul i64 %part, 3
    %rough = getelementptr i8, i8* %memory, i64 %top
    %bits = ptrtoint i8* %rough to i64
    %negated = sub i64 0, %bits
    %gap = and i64 %negated, 65535
    %stack = getelementptr i8, i8* %rough, i64 %gap
    %size = sub i64 %part, 65536
    %spare = lshr i64 %part, 4
    %stack_end = getelementptr i8, i8* %stack, i64 %spare
    store i8* %stack_end, i8** @stack_end
    call i32 @pthread_attr_init(i8* %attributes)
    %unset = call i32 @pthread_attr_setstack(i8* %attributes, i8* %stack, i64 %size)
    %set = icmp eq i32 %unset, 0
    br i1 %set, label %spawn, label %fail
  spawn:
    %argument = inttoptr i64 %top to i8*
    %error = call i32 @pthread_create(i64* %thread, i8* %attributes, i8* (i8*)* @run, i8* %argument)
    %running = icmp eq i32 %error, 0
    br i1 %running, label %wait, label %fail
  wait:
    %id = load i64, i64* %thread
    call i32 @pthread_join(i64 %id, i8** null)
    ret i32 0
  fail:
    call void @fault(i32 1, i32 1, i8* bitcast ([14 x i8]* @no_memory to i8*))
    unreachable
  }

  define internal i8* @run(i8* %argument) nounwind {
    %top = ptrtoint i8* %argument to i32
    call i32 @nano.main(i32 %top, i32 undef, i32 undef, i32 undef, i32 undef, i32 undef)
    ret i8* null
  }

  define internal i32 @nano.sys.read(i32 %top, i32 %stream, i32 %address, i32 %count, i32, i32) nounwind {
    %done = call i32 @transfer(i64 (i32, i8*, i64)* @read, i32 1, i32 %stream, i32 %address, i32 %count) ; POLLIN
    ret i32 %done
  }

  define internal i32 @nano.sys.write(i32 %top, i32 %stream, i32 %address, i32 %count, i32, i32) nounwind {
    %done = call i32 @transfer(i64 (i32, i8*, i64)* @write, i32 4, i32 %stream, i32 %address, i32 %count) ; POLLOUT
    ret i32 %done
  }

  ; Reads or writes, and tries again if a signal interrupts it or a non-blocking file is not ready. No name for errno
  ; is portable, so an error is taken to be real if even 0 bytes fail, or if it comes 100 times though the file is ready.
  define internal i32 @transfer(i64 (i32, i8*, i64)* %call, i32 %event, i32 %stream, i32 %address, i32 %count) noinline nounwind {
  start:
    %pollfd = alloca i32, i32 2
    %memory = load i8*, i8** @memory
    %bytes = getelementptr i8, i8* %memory, i32 %address
    %wanted = zext i32 %count to i64
    br label %try
  try:
    %tries = phi i32 [1, %start], [%more, %wait]
    %done = call i64 %call(i32 %stream, i8* %bytes, i64 %wanted)
    %failed = icmp slt i64 %done, 0
    br i1 %failed, label %probe, label %end
  probe:
    %nothing = call i64 %call(i32 %stream, i8* %bytes, i64 0)
    %usable = icmp eq i64 %nothing, 0
    %patient = icmp ult i32 %tries, 100
    %again = and i1 %usable, %patient
    br i1 %again, label %wait, label %end
  wait:
    store i32 %stream, i32* %pollfd
    %second = getelementptr i32, i32* %pollfd, i32 1
    %events = bitcast i32* %second to i16*
    %event16 = trunc i32 %event to i16
    store i16 %event16, i16* %events
    call i32 @poll(i32* %pollfd, i64 1, i32 -1)
    %more = add i32 %tries, 1
    br label %try
  end:
    %result = trunc i64 %done to i32
    ret i32 %result
  }

  define internal i32 @nano.sys.grow(i32 %top, i32 %size, i32, i32, i32, i32) nounwind {
    %next = load i32, i32* @heap_next
    %end = load i32, i32* @heap_end
    %left = sub i32 %end, %next
    %fits = icmp ule i32 %size, %left
    %taken = select i1 %fits, i32 %size, i32 0
    %after = add i32 %next, %taken
    store i32 %after, i32* @heap_next
    %result = select i1 %fits, i32 %next, i32 -1
    ret i32 %result
  }

  define internal i32 @nano.sys.exit(i32 %top, i32 %status, i32, i32, i32, i32) nounwind {
    call void @exit(i32 %status)
    unreachable
  }

  ; rt.flush may have been inlined away, so this empties its buffer itself.
  define internal void @overflow(i32 %line, i32 %column) cold noinline noreturn nounwind {
  start:
    %memory = load i8*, i8** @memory
    %byte = getelementptr i8, i8* %memory, i32 {rt.output_size}
    %word = bitcast i8* %byte to i32*
    %pending = load i32, i32* %word
    br label %flush
  flush:
    %sent = phi i32 [0, %start], [%total, %flush]
    %from = add i32 {rt.output}, %sent
    %left = sub i32 %pending, %sent
    %written = call i32 @nano.sys.write(i32 0, i32 1, i32 %from, i32 %left, i32 undef, i32 undef)
    %total = add i32 %sent, %written
    %moved = icmp sgt i32 %written, 0
    %short = icmp slt i32 %total, %pending
    %again = and i1 %moved, %short
    br i1 %again, label %flush, label %report
  report:
    call void @fault(i32 %line, i32 %column, i8* bitcast ([15 x i8]* @no_stack to i8*))
    unreachable
  }

  define internal void @fault(i32 %line, i32 %column, i8* %what) noreturn nounwind {
    %format = bitcast [29 x i8]* @format to i8*
    %source = bitcast {source-type}* @source to i8*
    call i32 (i32, i8*, ...) @dprintf(i32 2, i8* %format, i8* %source, i32 %line, i32 %column, i8* %what)
    call void @exit(i32 120)
    unreachable
  }

  @format = private constant [29 x i8] c"%s:%d:%d: runtime error: %s\0A\00"
  @no_memory = private constant [14 x i8] c"out of memory\00"
  @no_stack = private constant [15 x i8] c"stack overflow\00"

  declare i8* @calloc(i64, i64)
  declare i8* @memcpy(i8*, i8*, i64)
  declare i64 @read(i32, i8*, i64)
  declare i64 @write(i32, i8*, i64)
  declare i32 @poll(i32*, i64, i32)
  declare i32 @dprintf(i32, i8*, ...)
  declare void @exit(i32) noreturn
  declare i32 @pthread_attr_init(i8*)
  declare i32 @pthread_attr_setstack(i8*, i8*, i64)
  declare i32 @pthread_create(i64*, i8*, i8* (i8*)*, i8*)
  declare i32 @pthread_join(i64, i8**)
  declare i8* @llvm.frameaddress.p0i8(i32)
