# What MinCaml's library needs beyond the shared one, in the dialect typed.
version: 1

# The byte after the last number, or a blank. It may be the sign of the next.
globals: (variable unread int (in-static) 32)

routines:
  print-newline:
    body: (library print unit ["\n"])

  print-byte:
    params: {code: int}
    body: (library print unit [(library chr string [code])])

  next-byte:
    result: int
    body: (library ord int [(library getchar string [])])

  read-integer:
    result: int
    body: |
      (let [(variable sign int (in-register) 1)
            (variable n int (in-register) 0)]
        (seq [(while (call is-space [unread]) (assign unread (call next-byte [])))
              (if unit (eq unread 45) (assign sign -1) (seq []))
              (if unit (call is-sign [unread]) (assign unread (call next-byte [])) (seq []))
              (while (call is-digit [unread])
                (seq [(assign n (add (mul n 10) (sub unread 48)))
                      (assign unread (call next-byte []))]))
              (mul sign n)]))

  read-float:
    result: f64
    body: |
      (let [(variable x f64 (in-register) (library scan-f64 f64 [unread]))]
        (seq [(assign unread (library byte-after-float int []))
              x]))

  is-space: {params: {byte: int}, result: int, body: (if int (eq byte 32) 1 (if int (ge byte 9) (le byte 13) 0))}
  is-sign: {params: {byte: int}, result: int, body: (if int (eq byte 43) 1 (eq byte 45))}
  is-digit: {params: {byte: int}, result: int, body: (if int (ge byte 48) (le byte 57) 0)}
