/* The twin of lists.tig. */
#include "twins.h"

typedef struct list { int head; struct list *tail; } *list;

static list cons(int head, list tail) { return NEW(list, head, tail); }

static list build(int n) {
  if (n == 0) return nil;
  int x = below(100000);
  return cons(x, build(n - 1));
}

static int length(list l) { return !l ? 0 : 1 + length(REC(l)->tail); }
static list reverse(list l, list done) { return !l ? done : reverse(REC(l)->tail, cons(REC(l)->head, done)); }
static list take(list l, int n) { return n == 0 ? nil : cons(REC(l)->head, take(REC(l)->tail, n - 1)); }
static list drop(list l, int n) { return n == 0 ? l : drop(REC(l)->tail, n - 1); }

static list without(list l, int factor) {
  if (!l) return nil;
  if (DIV(REC(l)->head, factor) * factor == REC(l)->head) return without(REC(l)->tail, factor);
  return cons(REC(l)->head, without(REC(l)->tail, factor));
}

static list merge(list a, list b) {
  if (!a) return b;
  if (!b) return a;
  if (REC(a)->head <= REC(b)->head) return cons(REC(a)->head, merge(REC(a)->tail, b));
  return cons(REC(b)->head, merge(a, REC(b)->tail));
}

static list sort(list l) {
  if (!l || !REC(l)->tail) return l;
  int half = length(l) / 2;
  list front = sort(take(l, half));
  return merge(front, sort(drop(l, half)));
}

static int digest(list l) { return !l ? 0 : REC(l)->head + 31 * digest(REC(l)->tail); }

void tiger_main(void) {
  int n = readint(), rounds = readint(), sum = 0;
  for (int round = 1; round < rounds + 1; round++) sum = sum + digest(reverse(sort(without(build(n), round + 2)), nil));
  printi(sum); print(STR("\n"));
}
