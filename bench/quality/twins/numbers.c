/* The twin of numbers.tig. */
#include "twins.h"

ARRAY(ints, int)
enum { base = 10000 };

static int mod(int a, int b) { return a - DIV(a, b) * b; }
static int gcd(int a, int b) { return b == 0 ? a : gcd(b, mod(a, b)); }

static int chain(int start) {
  int n = start, steps = 0;
  while (n != 1) { n = mod(n, 2) == 0 ? n / 2 : 3 * n + 1; steps = steps + 1; }
  return steps;
}

static int power(int x, int e, int m) {
  if (e == 0) return 1;
  int half = power(mod(x * x, m), e / 2, m);
  return mod(e, 2) == 1 ? mod(half * x, m) : half;
}

static int factorial(int n) {
  ints digits = new_ints(n + 1, 0);
  int used = 1, sum = 0;
  AT(digits, 0) = 1;
  for (int k = 2; k < n + 1; k++) {
    int carry = 0;
    for (int i = 0; i < used; i++) {
      int x = AT(digits, i) * k + carry;
      AT(digits, i) = mod(x, base); carry = x / base;
    }
    if (carry > 0) { AT(digits, used) = carry; used = used + 1; }
  }
  for (int i = 0; i < used; i++) sum = sum + AT(digits, i);
  return sum;
}

void tiger_main(void) {
  int n = readint(), sum = 0;
  for (int i = 1; i < n + 1; i++) sum = sum * 3 + chain(i) + gcd(i * 7919, n * 4001) + power(i, i * i, 10007);
  printi(sum); print(STR(" ")); printi(factorial(readint())); print(STR("\n"));
}
