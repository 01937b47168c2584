# Reading and writing floats, written once in the dialect typed. Both are exact: they work on a
# number of any length, and round once, to the nearest and on a tie to the even.
version: 1

globals: |
  ; The long number. Its digits run from first up to last, and its point stands before the index point, which may lie outside them.
  ; It starts at 500. To the left is room for the whole part of any double, and to the right for any fraction.
  (static-array digits int 3000 (zeroed []))
  (variable base int (in-static) 10)
  (variable first int (in-static) 0)
  (variable last int (in-static) 0)
  (variable point int (in-static) 0)
  ; The power of two that the long number is to be multiplied by.
  (variable exponent int (in-static) 0)
  ; The byte that has been read and not yet used, or -1 at the end.
  (variable byte int (in-static) -1)

routines:
  # ---- Reading, as scanf("%f") does: white space, a sign, and a decimal or hexadecimal float. With no digits it gives 0.

  # These use up the byte after the float, as read-int does.
  read-f32: {result: f32, body: '(call scan-f32 [32])'}
  read-f64: {result: f64, body: '(call scan-f64 [32])'}

  # These are for a language that reads a byte ahead. It passes that byte, and then asks for the next.
  scan-f32: {params: {ahead: int}, result: f32, body: '(f64-to-f32 (call scan-float [ahead 16777216.0 -149]))'}
  scan-f64: {params: {ahead: int}, result: f64, body: '(call scan-float [ahead 9007199254740992.0 -1074])'}
  byte-after-float: {result: int, body: byte}

  # A float of the wanted width is a whole number below limit, times a power of two that is at least 2^least.
  scan-float:
    params: {ahead: int, limit: f64, least: int}
    result: f64
    body: |
      (assign byte ahead)
      (while (if int (eq byte 32) 1 (call is-between [9 13])) (call next-byte []))
      (call start-number [])
      (let [(variable sign int (in-register) (call scan-sign []))]
        (seq [(if unit (call accept-byte [48 48]) (assign base (if int (call accept-byte [88 120]) 16 10)) (seq []))
              (call scan-digits [1])
              (if unit (call accept-byte [46 46]) (call scan-digits [0]) (seq []))
              (call scan-exponent [])
              (mul-f64 (int-to-f64 sign) (call round-number [limit least]))]))

  next-byte: {body: '(assign byte (library ord int [(library getchar string [])]))'}
  is-between: {params: {low: int, high: int}, result: int, body: (if int (ge byte low) (le byte high) 0)}
  accept-byte:
    params: {one: int, other: int}
    result: int
    body: (if int (if int (eq byte one) 1 (eq byte other)) (seq [(call next-byte []) 1]) 0)
  scan-sign: {result: int, body: '(if int (call accept-byte [45 45]) -1 (seq [(call accept-byte [43 43]) 1]))'}

  # What the byte is worth as a digit, or 16.
  digit-value:
    result: int
    body: |
      (if int (call is-between [48 57]) (sub byte 48)
        (if int (call is-between [65 70]) (sub byte 55)
          (if int (call is-between [97 102]) (sub byte 87) 16)))

  # Leading zeros are not kept. No tie between two doubles has 800 digits, so of those after that it only matters whether any is not 0.
  scan-digits:
    params: {whole: int}
    body: |
      (while (lt (call digit-value []) base)
        (let [(variable digit int (in-register) (call digit-value []))]
          (seq [(assign point (add point whole))
                (if unit (if int (eq first last) (eq digit 0) 0)
                  (assign point (sub point 1))
                  (if unit (lt (sub last first) 800)
                    (seq [(call set-digit [last digit]) (assign last (add last 1))])
                    (if unit digit (call set-digit [(sub last 1) 1]) (seq []))))
                (call next-byte [])])))

  # Beyond the bounds that it keeps to, every float is 0 or infinite.
  scan-exponent:
    body: |
      (let [(variable is-given int (in-register) (if int (eq base 10) (call accept-byte [69 101]) (call accept-byte [80 112])))
            (variable sign int (in-register) (if int is-given (call scan-sign []) 0))
            (variable power int (in-register) 0)
            (variable places int (in-register) (sub point first))]
        (seq [(while (if int is-given (call is-between [48 57]) 0)
                (seq [(assign power (call within [(add (mul power 10) (sub byte 48)) 100000000]))
                      (call next-byte [])]))
              (assign point first)
              (if unit (eq base 10)
                (assign point (add first (call within [(add places (mul sign power)) 400])))
                (assign exponent (call within [(add (mul 4 places) (mul sign power)) 1200])))]))

  within:
    params: {n: int, bound: int}
    result: int
    body: (if int (gt n bound) bound (if int (lt n (sub 0 bound)) (sub 0 bound) n))

  # It brings the long number below 1, and then takes bits from its front: sixteen at a time while they fit, then eight, and so on.
  round-number:
    params: {limit: f64, least: int}
    result: f64
    body: |
      (if unit (eq first last) (return 0.0) (seq []))
      (while (if int (gt point first) 1 (lt exponent least))
        (seq [(call divide-number [65536]) (assign exponent (add exponent 16))]))
      (let [(variable whole f64 (in-register) 0.0)
            (variable count int (in-register) 16)
            (variable factor f64 (in-register) 65536.0)
            (variable bits int (in-register) 0)]
        (seq [(while count
                (if unit (if int (lt-f64 (mul-f64 whole factor) limit) (ge (sub exponent count) least) 0)
                  (seq [(assign bits (call take-bits [(f64-to-int factor)]))
                        (assign whole (add-f64 (mul-f64 whole factor) (int-to-f64 bits)))
                        (assign exponent (sub exponent count))])
                  (seq [(assign count (div count 2)) (assign factor (sqrt-f64 factor))])))
              (call scale-by-two [(add-f64 whole (int-to-f64 (call rounds-up [bits]))) exponent])]))

  # Multiplies the long number, and takes its whole part away.
  take-bits:
    params: {factor: int}
    result: int
    body: |
      (call multiply-number [factor 0])
      (let [(variable bits int (in-register) 0)]
        (seq [(while (lt first point)
                (seq [(assign bits (add (mul bits base) (call digit-at [first]))) (assign first (add first 1))]))
              bits]))

  scale-by-two:
    params: {x: f64, power: int}
    result: f64
    body: |
      (while (le power -16) (seq [(assign x (div-f64 x 65536.0)) (assign power (add power 16))]))
      (while (lt power 0) (seq [(assign x (mul-f64 x 0.5)) (assign power (add power 1))]))
      (while (gt power 0) (seq [(assign x (mul-f64 x 2.0)) (assign power (sub power 1))]))
      x

  # ---- Writing.

  # As printf("%a") does: 0x1.8p+2. Below 2^-1022 the first digit is 0.
  print-hex-float:
    params: {x: f64}
    body: |
      (if unit (call print-sign [x]) (return (seq [])) (seq []))
      (assign x (abs-f64 x))
      (let [(variable power int (in-register) 0)]
        (seq [(while (ge-f64 x 2.0) (seq [(assign x (mul-f64 x 0.5)) (assign power (add power 1))]))
              (while (if int (lt-f64 x 1.0) (if int (gt-f64 x 0.0) (gt power -1022) 0) 0)
                (seq [(assign x (mul-f64 x 2.0)) (assign power (sub power 1))]))
              (library print unit ["0x"])
              (assign x (call print-whole-digit [x]))
              (if unit (gt-f64 x 0.0) (library print unit ["."]) (seq []))
              (while (gt-f64 x 0.0) (assign x (call print-whole-digit [(mul-f64 x 16.0)])))
              (library print unit [(if string (lt power 0) "p" "p+")])
              (library print-int unit [power])]))

  # As printf("%f") does, with six places.
  print-float:
    params: {x: f64}
    body: |
      (if unit (call print-sign [x]) (return (seq [])) (seq []))
      (call expand-float [(abs-f64 x)])
      (call multiply-number [1000000 0])
      (let [(variable carry int (in-register) (call rounds-up [(call digit-at [(sub point 1)])]))]
        (seq [(if unit (gt first point) (assign first point) (seq []))
              (assign last point)
              (call multiply-number [1 carry])]))
      (let [(variable i int (in-register) (if int (lt first (sub point 7)) first (sub point 7)))]
        (while (lt i point)
          (seq [(if unit (eq i (sub point 6)) (library print unit ["."]) (seq []))
                (call print-digit [(call digit-at [i])])
                (assign i (add i 1))])))

  # Sets the long number to a float, sixteen bits at a time.
  expand-float:
    params: {x: f64}
    body: |
      (call start-number [])
      (while (ge-f64 x 1.0) (seq [(assign x (div-f64 x 65536.0)) (assign exponent (add exponent 16))]))
      (while (if int (gt-f64 x 0.0) 1 (gt exponent 0))
        (let [(variable bits int (in-register) (f64-to-int (mul-f64 x 65536.0)))]
          (seq [(call multiply-number [65536 bits])
                (assign x (sub-f64 (mul-f64 x 65536.0) (int-to-f64 bits)))
                (assign exponent (sub exponent 16))])))
      (while (lt exponent 0) (seq [(call divide-number [65536]) (assign exponent (add exponent 16))]))

  # It also writes all of a float that has no digits, and tells whether it did. Machines differ on the sign of a NaN, so it has none.
  print-sign:
    params: {x: f64}
    result: int
    body: |
      (if unit (ne-f64 x x) (seq [(library print unit ["nan"]) (return 1)]) (seq []))
      (if unit (lt-f64 (if f64 (eq-f64 x 0.0) (div-f64 1.0 x) x) 0.0) (library print unit ["-"]) (seq []))
      (if int (eq-f64 (abs-f64 x) +inf.0) (seq [(library print unit ["inf"]) 1]) 0)

  # Writes the whole part of x, which is below 16, and gives the rest.
  print-whole-digit:
    params: {x: f64}
    result: f64
    body: (call print-digit [(f64-to-int x)]) (sub-f64 x (int-to-f64 (f64-to-int x)))

  print-digit:
    params: {digit: int}
    body: (library print unit [(library chr string [(add digit (if int (lt digit 10) 48 87))])])

  # ---- The long number.

  start-number:
    body: (assign base 10) (assign first 500) (assign last 500) (assign point 500) (assign exponent 0)

  digit-at:
    params: {i: int}
    result: int
    body: (if int (if int (ge i first) (lt i last) 0) (unchecked-index (view-type int) digits i) 0)

  set-digit: {params: {i: int, digit: int}, body: (assign (unchecked-index (view-type int) digits i) digit)}

  # The carry is added at the last digit.
  multiply-number:
    params: {factor: int, carry: int}
    body: |
      (let [(variable i int (in-register) last)]
        (seq [(while (if int (gt i first) 1 carry)
                (seq [(assign i (sub i 1))
                      (assign carry (add carry (mul factor (call digit-at [i]))))
                      (call set-digit [i (rem carry base)])
                      (assign carry (div carry base))]))
              (assign first i)]))

  # The divisor is a power of two, so the quotient comes to an end.
  divide-number:
    params: {divisor: int}
    body: |
      (let [(variable i int (in-register) first)
            (variable rest int (in-register) 0)]
        (seq [(while (if int (lt i last) 1 rest)
                (seq [(assign rest (add (mul rest base) (call digit-at [i])))
                      (call set-digit [i (div rest divisor)])
                      (assign rest (rem rest divisor))
                      (assign i (add i 1))]))
              (assign last i)
              (while (if int (lt first last) (eq (call digit-at [first]) 0) 0) (assign first (add first 1)))]))

  # Whether the long number's fraction is over a half, or is just a half and follows an odd number.
  rounds-up:
    params: {before: int}
    result: int
    body: |
      (let [(variable twice int (in-register) (mul 2 (call digit-at [point])))
            (variable i int (in-register) (add point 1))]
        (seq [(if unit (ne twice base) (return (gt twice base)) (seq []))
              (while (lt i last) (if unit (call digit-at [i]) (return 1) (assign i (add i 1))))
              (rem before 2)]))
