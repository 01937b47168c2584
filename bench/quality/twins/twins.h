/* What the twins share. Tiger has no includes, so each .tig spells these out. */
#include "rt.h"

static int readint(void) {
  int n = 0, c = ord(getchar());
  while (c >= '0' && c <= '9') { n = n * 10 + c - '0'; c = ord(getchar()); }
  return n;
}

static int state = 1;
static int below(int n) {
  state = state * 1664525 + 1013904223;
  int x = state / 256 + 8388608;
  return x - DIV(x, n) * n;
}
