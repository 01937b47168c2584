# Fun's scopes. They are core's, with these names built in. A program may hide any of the functions.
version: 1
extends: nano:rules/resolve.yaml

judgments:
  distinct: EXP repeats no name of SCOPE

rules:
  program: |
    new scope built-in
    bind type :Int as (int-type) in built-in
    bind type :Double as (f64-type) in built-in
    bind type :Void as (unit-type) in built-in
    bind value :print_int as (operation :print-int) in built-in
    bind value :print_char as (operation :print-char) in built-in
    bind value :print_string as (operation :print) in built-in
    bind value :print_star as (operation :print-star) in built-in
    bind value :print_space as (operation :print-space) in built-in
    bind value :new_line as (operation :new-line) in built-in
    bind value :skip as (operation :skip) in built-in
    S extends built-in
    new scope constants
    body repeats no name of constants
    S |- body ~> body'
    ---
    S |- (program body) ~> (program body')

  # In core a later declaration hides an earlier one. In Fun that is an error.
  distinct-constant: |
    declare value x as x in constants  else "the constant {x} is declared twice"
    rest repeats no name of constants
    ---
    (let [(constant x _ _)] rest) repeats no name of constants

  distinct-functions: |
    each not find value f as _ only in constants  else "{f} names both a constant and a function" at f
    ---
    (let [(functions [(function f _ _ _)...])] _) repeats no name of constants

  distinct-otherwise: |
    _ repeats no name of _

  # skip needs no parentheses.
  skip: |
    S |- (var f) ~> (primitive :skip f [])  when f = :skip; find value f as (operation :skip) in S

  type-use: |
    S |- (named t) ~> (named t')  when find type t as (a-type t') in S
    S |- (named t) ~> type        where find type t as type in S  else "{t} is not a type; the types are Int, Double and Void"
