/* The twin of graphs.tig. */
#include "twins.h"

ARRAY(ints, int)
typedef struct edge { int target, cost; struct edge *next; } *edge;
ARRAY(edges, edge)

static int n, degree, count, order;
static edges out;
static ints parent, queue, seen;

static int root(int v) {
  if (AT(parent, v) < 0) return v;
  int r = root(AT(parent, v));
  AT(parent, v) = r;
  return AT(parent, v);
}

static int unite(int a, int b) {
  int x = root(a), y = root(b);
  if (x == y) return 0;
  AT(parent, x) = y;
  return 1;
}

static void push(int key) {
  int i = count;
  count = count + 1;
  while (i > 0 && AT(queue, (i - 1) / 2) > key) { AT(queue, i) = AT(queue, (i - 1) / 2); i = (i - 1) / 2; }
  AT(queue, i) = key;
}

static int pop(void) {
  int top = AT(queue, 0);
  count = count - 1;
  int key = AT(queue, count), i = 0;
  while (2 * i + 1 < count) {
    int child = 2 * i + 1;
    if (child + 1 < count && AT(queue, child + 1) < AT(queue, child)) child = child + 1;
    if (AT(queue, child) >= key) break;
    AT(queue, i) = AT(queue, child); i = child;
  }
  AT(queue, i) = key;
  return top;
}

static int shortest(int from) {
  ints dist = new_ints(n, 1000000);
  int sum = 0;
  queue = new_ints(n * degree + 1, 0); count = 0;
  AT(dist, from) = 0; push(from);
  while (count > 0) {
    int key = pop(), d = DIV(key, n);
    edge e = AT(out, key - d * n);
    if (d == AT(dist, key - d * n)) {
      sum = sum + d;
      for (; e; e = REC(e)->next)
        if (d + REC(e)->cost < AT(dist, REC(e)->target)) {
          AT(dist, REC(e)->target) = d + REC(e)->cost; push((d + REC(e)->cost) * n + REC(e)->target);
        }
    }
  }
  return sum;
}

static void visit(int v) {
  edge e = AT(out, v);
  AT(seen, v) = 1; order = order * 3 + v;
  for (; e; e = REC(e)->next)
    if (!AT(seen, REC(e)->target)) visit(REC(e)->target);
}

static int reach(int from) {
  seen = new_ints(n, 0); order = 0;
  visit(from);
  return order;
}

void tiger_main(void) {
  int joins = 0, sum = 0;
  n = readint(); degree = readint();
  out = new_edges(n, nil); parent = new_ints(n, -1);
  for (int v = 0; v < n; v++)
    for (int k = 0; k < degree; k++) {
      int target = below(n);
      AT(out, v) = NEW(edge, target, 1 + below(50), AT(out, v));
      joins = joins + unite(v, target);
    }
  for (int from = 0; from < degree / 2; from++) { sum = sum * 31 + shortest(from); sum = sum + reach(from); }
  printi(joins); print(STR(" ")); printi(sum); print(STR("\n"));
}
