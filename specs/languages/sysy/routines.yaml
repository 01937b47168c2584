# SysY's library, in the dialect typed. A program gets only the routines that it reaches.
version: 1

# A byte that getint or getfloat has put back, or -2 if there is none.
globals: (variable unread int (in-static) -2)

routines:
  # The next byte, or -1 at the end.
  getch:
    result: int
    body: |
      (let [(variable byte int (in-register) unread)]
        (seq [(assign unread -2)
              (if int (eq byte -2) (library ord int [(library getchar string [])]) byte)]))

  # As scanf("%d"): it skips white space, and leaves the byte after the number unread.
  getint:
    result: int
    body: |
      (let [(variable byte int (in-register) (call getch []))
            (variable sign int (in-register) 1)
            (variable n int (in-register) 0)]
        (seq [(while (call is-space [byte]) (assign byte (call getch [])))
              (if unit (eq byte 45) (assign sign -1) (seq []))
              (if unit (call is-sign [byte]) (assign byte (call getch [])) (seq []))
              (while (call is-digit [byte])
                (seq [(assign n (add (mul n 10) (sub byte 48)))
                      (assign byte (call getch []))]))
              (assign unread byte)
              (mul sign n)]))

  is-space: {params: {byte: int}, result: int, body: (if int (eq byte 32) 1 (if int (ge byte 9) (le byte 13) 0))}
  is-sign: {params: {byte: int}, result: int, body: (if int (eq byte 43) 1 (eq byte 45))}
  is-digit: {params: {byte: int}, result: int, body: (if int (ge byte 48) (le byte 57) 0)}

  # It reads a count and then that many elements, and gives the count.
  getarray:
    params: {array: (view-type int)}
    result: int
    body: |
      (let [(variable count int (in-register) (call getint []))
            (variable i int (in-register) 0)]
        (seq [(while (lt i count)
                (seq [(assign (unchecked-index (view-type int) array i) (call getint []))
                      (assign i (add i 1))]))
              count]))

  # As scanf("%a"), which leaves a byte unread too.
  getfloat:
    result: f32
    body: |
      (let [(variable x f32 (in-register) (library scan-f32 f32 [(call getch [])]))]
        (seq [(assign unread (library byte-after-float int [])) x]))

  getfarray:
    params: {array: (view-type f32)}
    result: int
    body: |
      (let [(variable count int (in-register) (call getint []))
            (variable i int (in-register) 0)]
        (seq [(while (lt i count)
                (seq [(assign (unchecked-index (view-type f32) array i) (call getfloat []))
                      (assign i (add i 1))]))
              count]))

  putint:
    params: {n: int}
    body: (library print-int unit [n])

  # It writes the low byte, which is not negative even if n is.
  putch:
    params: {n: int}
    body: (library print unit [(library chr string [(rem (add (rem n 256) 256) 256)])])

  putarray:
    params: {count: int, array: (view-type int)}
    body: |
      (library print-int unit [count])
      (library print unit [":"])
      (let [(variable i int (in-register) 0)]
        (while (lt i count)
          (seq [(library print unit [" "])
                (library print-int unit [(unchecked-index (view-type int) array i)])
                (assign i (add i 1))])))
      (library print unit ["\n"])

  putfloat:
    params: {x: f32}
    body: (library print-hex-float unit [(f32-to-f64 x)])

  putfarray:
    params: {count: int, array: (view-type f32)}
    body: |
      (library print-int unit [count])
      (library print unit [":"])
      (let [(variable i int (in-register) 0)]
        (while (lt i count)
          (seq [(library print unit [" "])
                (call putfloat [(unchecked-index (view-type f32) array i)])
                (assign i (add i 1))])))
      (library print unit ["\n"])

  # The contest's library times what runs between these. Neither writes to standard output.
  starttime: {body: '(seq [])'}
  stoptime: {body: '(seq [])'}
