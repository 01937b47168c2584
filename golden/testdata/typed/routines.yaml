# Input and output in the manner of C.
version: 1

globals: |
  (variable unread int (in-static) -2) ; a byte that was put back, or -2
  (static-array unused int 10 (zeroed []))

routines:
  getch:
    result: int
    body: |
      (let [(variable byte int (in-register) unread)]
        (seq [(assign unread -2)
              (if int (eq byte -2) (library ord int [(library getchar string [])]) byte)]))

  # It leaves the byte after the number unread.
  getint:
    result: int
    body: |
      (let [(variable byte int (in-register) 32)
            (variable n int (in-register) 0)]
        (seq [(while (eq byte 32) (assign byte (call getch [])))
              (if unit (eq byte 45) (return (sub 0 (call getint []))) (seq []))
              (while (mul (ge byte 48) (le byte 57))
                (seq [(assign n (add (mul n 10) (sub byte 48)))
                      (assign byte (call getch []))]))
              (assign unread byte)
              n]))

  getarray:
    params: {items: (view-type int)}
    result: int
    body: |
      (let [(variable count int (in-register) (call getint []))
            (variable i int (in-register) 0)]
        (seq [(while (lt i count)
                (seq [(assign (unchecked-index (view-type int) items i) (call getint []))
                      (assign i (add i 1))]))
              count]))

  putch:
    params: {byte: int}
    body: (library print unit [(library chr string [byte])])

  # It hides the shared operation from programs, but not from routines.
  print-int:
    params: {n: int}
    body: (library print-int unit [n]) (library print unit [" "])

  unreached:
    body: (assign (unchecked-index (view-type int) unused 0) 1)
