/* The twin of text.tig. */
#include "twins.h"

static string decimal(int n) { return n < 10 ? chr('0' + n) : concat(decimal(n / 10), chr('0' + n - n / 10 * 10)); }

static string formula(int depth) {
  if (depth == 0 || below(5) == 0) return decimal(below(2000));
  string left = formula(depth - 1), sign = substring(STR("+-*"), below(3), 1);
  return concat(concat(STR("("), left), concat(sign, concat(formula(depth - 1), STR(")"))));
}

static string text;
static int at;

static string peek(void) { return at < size(text) ? substring(text, at, 1) : EMPTY; }

static int term(void) {
  if (equal(peek(), STR("("))) {
    at = at + 1;
    int left = term();
    string sign = peek();
    at = at + 1;
    int right = term();
    at = at + 1;
    return equal(sign, STR("+")) ? left + right : equal(sign, STR("-")) ? left - right : left * right;
  }
  int n = 0;
  while (compare(peek(), STR("0")) >= 0 && compare(peek(), STR("9")) <= 0) { n = n * 10 + ord(peek()) - '0'; at = at + 1; }
  return n;
}

static int evaluate(string s) { text = s; at = 0; return term(); }

static int runs(string s) {
  int count = 0;
  for (int i = 1; i < size(s); i++)
    if (!equal(substring(s, i, 1), substring(s, i - 1, 1))) count = count + 1;
  return count;
}

void tiger_main(void) {
  int n = readint(), depth = readint(), sum = 0;
  for (int i = 1; i < n + 1; i++) {
    string s = formula(depth);
    sum = sum * 31 + evaluate(s) + runs(s);
    if (i / 100 * 100 == i) { print(s); print(STR(" ")); printi(sum); print(STR("\n")); }
  }
}
