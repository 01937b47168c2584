# What llvm.yaml needs for floats. It is read only for a program that has one.
# No operation is marked fast or contract, so clang neither regroups nor fuses them.
version: 1

# In this file, {type} is LLVM's name for the float that a form gives or stores, or else for the one that it takes.
types: {f32: float, f64: double}

families:
  sum: [add-f32, add-f64]
  difference: [sub-f32, sub-f64]
  product: [mul-f32, mul-f64]
  quotient: [div-f32, div-f64]
  negation: [neg-f32, neg-f64]
  equal: [eq-f32, eq-f64]
  unequal: [ne-f32, ne-f64]
  less: [lt-f32, lt-f64]
  at-most: [le-f32, le-f64]
  greater: [gt-f32, gt-f64]
  at-least: [ge-f32, ge-f64]
  from-int: [int-to-f32, int-to-f64]
  to-int: [f32-to-int, f64-to-int]
  float-load: [load-f32, load-f64]
  float-store: [store-f32, store-f64]

templates:
  # A float in a hole is written as the bits of a double.
  - {name: const-f32, match: '(const-f32 k)', emit: '%{new} = fptrunc double {k} to float'}
  - {name: const-f64, match: '(const-f64 k)', value: '{k}'}

  - {name: float-add, match: '(sum a b)', emit: '%{new} = fadd {type} {a}, {b}'}
  - {name: float-sub, match: '(difference a b)', emit: '%{new} = fsub {type} {a}, {b}'}
  - {name: float-mul, match: '(product a b)', emit: '%{new} = fmul {type} {a}, {b}'}
  - {name: float-div, match: '(quotient a b)', emit: '%{new} = fdiv {type} {a}, {b}'}
  - {name: float-neg, match: '(negation a)', emit: '%{new} = fneg {type} {a}'}
  - {name: abs-f32, match: '(abs-f32 a)', emit: '%{new} = call float @llvm.fabs.f32(float {a})'}
  - {name: abs-f64, match: '(abs-f64 a)', emit: '%{new} = call double @llvm.fabs.f64(double {a})'}
  - {name: sqrt-f32, match: '(sqrt-f32 a)', emit: '%{new} = call float @llvm.sqrt.f32(float {a})'}
  - {name: sqrt-f64, match: '(sqrt-f64 a)', emit: '%{new} = call double @llvm.sqrt.f64(double {a})'}

  # With a NaN, an ordered comparison is false and an unordered one is true.
  - {name: float-eq, match: '(equal a b)', emit: "%{new}.holds = fcmp oeq {type} {a}, {b}\n%{new} = zext i1 %{new}.holds to i32"}
  - {name: float-ne, match: '(unequal a b)', emit: "%{new}.holds = fcmp une {type} {a}, {b}\n%{new} = zext i1 %{new}.holds to i32"}
  - {name: float-lt, match: '(less a b)', emit: "%{new}.holds = fcmp olt {type} {a}, {b}\n%{new} = zext i1 %{new}.holds to i32"}
  - {name: float-le, match: '(at-most a b)', emit: "%{new}.holds = fcmp ole {type} {a}, {b}\n%{new} = zext i1 %{new}.holds to i32"}
  - {name: float-gt, match: '(greater a b)', emit: "%{new}.holds = fcmp ogt {type} {a}, {b}\n%{new} = zext i1 %{new}.holds to i32"}
  - {name: float-ge, match: '(at-least a b)', emit: "%{new}.holds = fcmp oge {type} {a}, {b}\n%{new} = zext i1 %{new}.holds to i32"}

  - {name: int-to-float, match: '(from-int a)', emit: '%{new} = sitofp i32 {a} to {type}'}
  - {name: f32-to-f64, match: '(f32-to-f64 a)', emit: '%{new} = fpext float {a} to double'}
  - {name: f64-to-f32, match: '(f64-to-f32 a)', emit: '%{new} = fptrunc double {a} to float'}
  # LLVM leaves the result undefined if it does not fit, and nano does not.
  - name: float-to-int
    match: '(to-int a)'
    emit: |
      %{new}.above = fcmp oge {type} {a}, -2147483648.0
      %{new}.below = fcmp olt {type} {a}, 2147483648.0
      %{new}.fits = and i1 %{new}.above, %{new}.below
      %{new}.whole = fptosi {type} {a} to i32
      %{new} = select i1 %{new}.fits, i32 %{new}.whole, i32 -2147483648

  - name: float-load
    match: '(float-load _ a)'
    emit: |
      %{new}.byte = getelementptr i8, i8* %memory, i32 {a}
      %{new}.float = bitcast i8* %{new}.byte to {type}*
      %{new} = load {type}, {type}* %{new}.float, align 4
  - name: float-store
    match: '(float-store _ a v)'
    emit: |
      %{new}.byte = getelementptr i8, i8* %memory, i32 {a}
      %{new}.float = bitcast i8* %{new}.byte to {type}*
      store {type} {v}, {type}* %{new}.float, align 4

  # These forms serve every kind. Here they are for a temporary that holds a float, and a function that gives one.
  - {name: float-temp, match: '(temp t)', emit: '%{new} = load {type}, {type}* %{t}'}
  - {name: float-move, match: '(move t v)', emit: 'store {type} {v}, {type}* %{t}'}
  - {name: float-do-call, match: '(do-call f args)', emit: 'call {type} @nano.{f}(i32 %frame{args})'}
  - name: float-move-call
    match: '(move-call t f args)'
    emit: |
      %{new} = call {type} @nano.{f}(i32 %frame{args})
      store {type} %{new}, {type}* %{t}
  - name: float-tail-call
    match: '(tail-call f args)'
    emit: |
      %{new} = musttail call {type} @nano.{f}(i32 %top{args})
      ret {type} %{new}
  - {name: float-return, match: '(return v)', emit: 'ret {type} {v}'}
  - {name: float-leave, match: '(leave)', emit: 'ret {type} 0.0'}

temporary: '%{name} = alloca {type}'

# For musttail, all functions have the same parameters, which are words. So floats go through globals.
arguments:
  declare: '@{type}.argument.{index} = internal global {type} 0.0'
  put: 'store {type} {value}, {type}* @{type}.argument.{index}'
  get: |
    %{name}.in = load {type}, {type}* @{type}.argument.{index}
    store {type} %{name}.in, {type}* %{name}

declarations: |
  declare float @llvm.fabs.f32(float)
  declare double @llvm.fabs.f64(double)
  declare float @llvm.sqrt.f32(float)
  declare double @llvm.sqrt.f64(double)
