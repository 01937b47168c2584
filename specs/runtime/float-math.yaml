# The library's functions of doubles, written once in the dialect typed. So they give the same bits on every target
# and in every interpreter. sin, cos and atan come within two units in the last place.
version: 1

globals: |
  ; The arctangent of i/8.
  (static-array arctangents f64 9 (zeroed [
    (entry 1 0.12435499454676144) (entry 2 0.24497866312686414) (entry 3 0.35877067027057225)
    (entry 4 0.4636476090008061) (entry 5 0.5585993153435624) (entry 6 0.6435011087932844)
    (entry 7 0.7188299996216245) (entry 8 0.7853981633974483)]))
  ; The digits of 2/pi, after the point, in base 2^24.
  (static-array two-over-pi int 52 (zeroed [
    (entry 0 10680707) (entry 1 7228996) (entry 2 1387004) (entry 3 2578385) (entry 4 16069853) (entry 5 12639074)
    (entry 6 9804092) (entry 7 4427841) (entry 8 16666979) (entry 9 11263675) (entry 10 12935607) (entry 11 2387514)
    (entry 12 4345298) (entry 13 14681673) (entry 14 3074569) (entry 15 13734428) (entry 16 16653803)
    (entry 17 1880361) (entry 18 10960616) (entry 19 8533493) (entry 20 3062596) (entry 21 8710556)
    (entry 22 7349940) (entry 23 6258241) (entry 24 3772886) (entry 25 3769171) (entry 26 3798172)
    (entry 27 8675211) (entry 28 12450088) (entry 29 3874808) (entry 30 9961438) (entry 31 366607)
    (entry 32 15675153) (entry 33 9132554) (entry 34 7151469) (entry 35 3571407) (entry 36 2607881)
    (entry 37 12013382) (entry 38 4155038) (entry 39 6285869) (entry 40 7677882) (entry 41 13102053)
    (entry 42 15825725) (entry 43 473591) (entry 44 9065106) (entry 45 15363067) (entry 46 6271263)
    (entry 47 9264392) (entry 48 5636912) (entry 49 4652155) (entry 50 7056368) (entry 51 13614112)]))
  ; The quarter turns that reduce-angle last took away, of which only the last two bits count.
  (variable quarters int (in-static) 0)

routines:
  sqrt: {params: {x: f64}, result: f64, body: (sqrt-f64 x)}

  # From 2^52 on a double has no fraction. So adding that much, and taking it away, rounds to a whole number.
  floor:
    params: {x: f64}
    result: f64
    body: |
      (if unit (eq-f64 x 0.0) (return x) (seq []))
      (if unit (lt-f64 (abs-f64 x) 4503599627370496.0) (seq []) (return x))
      (let [(variable large f64 (in-register) (if f64 (lt-f64 x 0.0) -4503599627370496.0 4503599627370496.0))
            (variable nearest f64 (in-register) (sub-f64 (add-f64 x large) large))]
        (if f64 (gt-f64 nearest x) (sub-f64 nearest 1.0) nearest))

  # ---- Sine and cosine.

  sin:
    params: {x: f64}
    result: f64
    body: |
      (if unit (eq-f64 x 0.0) (return x) (seq []))
      (let [(variable sine f64 (in-register) (call turned-sine [(call reduce-angle [(abs-f64 x)]) quarters]))]
        (if f64 (lt-f64 x 0.0) (neg-f64 sine) sine))

  cos:
    params: {x: f64}
    result: f64
    body: (call turned-sine [(call reduce-angle [(abs-f64 x)]) (add quarters 1)])

  # The sine of r and some quarter turns.
  turned-sine:
    params: {r: f64, turns: int}
    result: f64
    body: |
      (let [(variable y f64 (in-register) (if f64 (rem turns 2) (call cosine-series [r]) (call sine-series [r])))]
        (if f64 (ge (rem turns 4) 2) (neg-f64 y) y))

  # Taylor's series, by Horner's rule, for r from -pi/4 to pi/4. The constants are -1/3!, 1/5! and so on, the last first.
  sine-series:
    params: {r: f64}
    result: f64
    body: |
      (let [(variable z f64 (in-register) (mul-f64 r r))
            (variable sum f64 (in-register) 2.8114572543455206e-15)]
        (seq [(assign sum (add-f64 (mul-f64 sum z) -7.647163731819816e-13))
              (assign sum (add-f64 (mul-f64 sum z) 1.6059043836821613e-10))
              (assign sum (add-f64 (mul-f64 sum z) -2.505210838544172e-08))
              (assign sum (add-f64 (mul-f64 sum z) 2.7557319223985893e-06))
              (assign sum (add-f64 (mul-f64 sum z) -0.0001984126984126984))
              (assign sum (add-f64 (mul-f64 sum z) 0.008333333333333333))
              (assign sum (add-f64 (mul-f64 sum z) -0.16666666666666666))
              (add-f64 r (mul-f64 (mul-f64 sum z) r))]))

  # Here they are -1/2!, 1/4! and so on.
  cosine-series:
    params: {r: f64}
    result: f64
    body: |
      (let [(variable z f64 (in-register) (mul-f64 r r))
            (variable sum f64 (in-register) 4.779477332387385e-14)]
        (seq [(assign sum (add-f64 (mul-f64 sum z) -1.1470745597729725e-11))
              (assign sum (add-f64 (mul-f64 sum z) 2.08767569878681e-09))
              (assign sum (add-f64 (mul-f64 sum z) -2.755731922398589e-07))
              (assign sum (add-f64 (mul-f64 sum z) 2.48015873015873e-05))
              (assign sum (add-f64 (mul-f64 sum z) -0.001388888888888889))
              (assign sum (add-f64 (mul-f64 sum z) 0.041666666666666664))
              (assign sum (add-f64 (mul-f64 sum z) -0.5))
              (add-f64 1.0 (mul-f64 sum z))]))

  # Takes the nearest multiple of pi/2 from an angle that is not negative (Cody and Waite).
  # pi/2 is in three parts, of which the first two are so short that their products are exact.
  reduce-angle:
    params: {x: f64}
    result: f64
    body: |
      (if unit (lt-f64 x 1000000.0) (seq []) (return (call reduce-large-angle [x])))
      (assign quarters (f64-to-int (add-f64 (mul-f64 x 0.6366197723675814) 0.5)))
      (let [(variable k f64 (in-register) (int-to-f64 quarters))]
        (seq [(assign x (sub-f64 x (mul-f64 k 1.5707963267341256)))
              (assign x (sub-f64 x (mul-f64 k 6.077100506303966e-11)))
              (sub-f64 x (mul-f64 k 2.0222662487959506e-21))]))

  # The same by long multiplication with 2/pi, in base 2^24 (Payne and Hanek).
  # It works out only the column of the units and seven after it. Those before it hold whole turns.
  reduce-large-angle:
    params: {x: f64}
    result: f64
    body: |
      (assign quarters 0)
      (if unit (lt-f64 x +inf.0) (seq []) (return +nan.0))
      (let [(variable places int (in-register) 0)
            (variable column int (in-register) 7)
            (variable sum f64 (in-register) 0.0)
            (variable fraction f64 (in-register) 0.0)
            (variable complement f64 (in-register) 0.0)] ; 1 - fraction, which keeps its precision when it is small
        (seq [(while (ge-f64 x 1.0) (seq [(assign x (div-f64 x 16777216.0)) (assign places (add places 1))]))
              (while (gt column 0)
                (let [(variable total f64 (in-register) (add-f64 sum (call column-sum [x (add places column)])))
                      (variable carry f64 (in-register) (call floor [(div-f64 total 16777216.0)]))
                      (variable digit f64 (in-register) (sub-f64 total (mul-f64 carry 16777216.0)))]
                  (seq [(assign fraction (div-f64 (add-f64 fraction digit) 16777216.0))
                        (assign complement (div-f64 (add-f64 complement (sub-f64 16777215.0 digit)) 16777216.0))
                        (assign sum carry)
                        (assign column (sub column 1))])))
              (assign sum (add-f64 sum (call column-sum [x places])))
              (assign quarters (f64-to-int (sub-f64 sum (mul-f64 4.0 (call floor [(div-f64 sum 4.0)])))))
              (if unit (gt-f64 fraction 0.5)
                (seq [(assign quarters (add quarters 1)) (assign fraction (neg-f64 complement))])
                (seq []))
              (mul-f64 fraction 1.5707963267948966)]))

  # One column of the product of 2/pi and x, which is below 1 and has at most four digits. The sum is exact.
  column-sum:
    params: {x: f64, column: int}
    result: f64
    body: |
      (let [(variable sum f64 (in-register) 0.0)
            (variable i int (in-register) (sub column 2))]
        (seq [(while (if int (ge i 0) (gt-f64 x 0.0) 0)
                (let [(variable digit f64 (in-register) (call floor [(mul-f64 x 16777216.0)]))]
                  (seq [(assign x (sub-f64 (mul-f64 x 16777216.0) digit))
                        (assign sum (add-f64 sum (mul-f64 digit (int-to-f64 (unchecked-index (view-type int) two-over-pi i)))))
                        (assign i (sub i 1))])))
              sum]))

  # ---- Arctangent.

  # Past 1, atan x is pi/2 - atan 1/x.
  atan:
    params: {x: f64}
    result: f64
    body: |
      (if unit (gt-f64 (abs-f64 x) 0.0) (seq []) (return x))
      (let [(variable size f64 (in-register) (abs-f64 x))
            (variable angle f64 (in-register)
              (if f64 (gt-f64 size 1.0)
                (sub-f64 1.5707963267948966 (sub-f64 (call small-arctangent [(div-f64 1.0 size)]) 6.123233995736766e-17))
                (call small-arctangent [size])))]
        (if f64 (lt-f64 x 0.0) (neg-f64 angle) angle))

  # For x from 0 to 1. With c the eighth below it, atan x is atan c + atan((x - c) / (1 + x c)).
  small-arctangent:
    params: {x: f64}
    result: f64
    body: |
      (let [(variable i int (in-register) (f64-to-int (mul-f64 x 8.0)))
            (variable c f64 (in-register) (mul-f64 (int-to-f64 i) 0.125))
            (variable r f64 (in-register) (div-f64 (sub-f64 x c) (add-f64 1.0 (mul-f64 x c))))]
        (add-f64 (unchecked-index (view-type f64) arctangents i) (call arctangent-series [r])))

  # For r from 0 to 1/8. The constants are -1/3, 1/5 and so on, the last first.
  arctangent-series:
    params: {r: f64}
    result: f64
    body: |
      (let [(variable z f64 (in-register) (mul-f64 r r))
            (variable sum f64 (in-register) 0.058823529411764705)]
        (seq [(assign sum (add-f64 (mul-f64 sum z) -0.06666666666666667))
              (assign sum (add-f64 (mul-f64 sum z) 0.07692307692307693))
              (assign sum (add-f64 (mul-f64 sum z) -0.09090909090909091))
              (assign sum (add-f64 (mul-f64 sum z) 0.1111111111111111))
              (assign sum (add-f64 (mul-f64 sum z) -0.14285714285714285))
              (assign sum (add-f64 (mul-f64 sum z) 0.2))
              (assign sum (add-f64 (mul-f64 sum z) -0.3333333333333333))
              (add-f64 r (mul-f64 (mul-f64 sum z) r))]))
