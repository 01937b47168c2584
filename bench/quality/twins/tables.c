/* The twin of tables.tig. */
#include "twins.h"

ARRAY(ints, int)
ARRAY(grid, ints)

static int min(int a, int b) { return a < b ? a : b; }

static ints filled(int n, int range) {
  ints a = new_ints(n, 0);
  for (int i = 0; i < n; i++) AT(a, i) = 1 + below(range);
  return a;
}

static int distance(ints s, ints t, int n) {
  grid d = new_grid(n + 1, s);
  for (int i = 0; i < n + 1; i++) { AT(d, i) = new_ints(n + 1, 0); AT(AT(d, i), 0) = i; AT(AT(d, 0), i) = i; }
  for (int i = 1; i < n + 1; i++)
    for (int j = 1; j < n + 1; j++)
      AT(AT(d, i), j) = min(min(AT(AT(d, i - 1), j), AT(AT(d, i), j - 1)) + 1,
                            AT(AT(d, i - 1), j - 1) + (AT(s, i - 1) != AT(t, j - 1)));
  return AT(AT(d, n), n);
}

static int knapsack(ints weight, ints worth, int n, int room) {
  ints best = new_ints(room + 1, 0);
  for (int i = 0; i < n; i++)
    for (int w = room; w >= AT(weight, i); w--)
      if (AT(best, w - AT(weight, i)) + AT(worth, i) > AT(best, w)) AT(best, w) = AT(best, w - AT(weight, i)) + AT(worth, i);
  return AT(best, room);
}

static int paths(ints d, int n) {
  int sum = 0;
  for (int k = 0; k < n; k++)
    for (int i = 0; i < n; i++)
      for (int j = 0; j < n; j++)
        if (AT(d, i * n + k) + AT(d, k * n + j) < AT(d, i * n + j)) AT(d, i * n + j) = AT(d, i * n + k) + AT(d, k * n + j);
  for (int i = 0; i < n * n; i++) sum = sum * 3 + AT(d, i);
  return sum;
}

void tiger_main(void) {
  int letters = readint(), items = readint(), towns = readint();
  ints s = filled(letters, 4), weight = filled(items, 40);
  printi(distance(s, filled(letters, 4), letters)); print(STR(" "));
  printi(knapsack(weight, filled(items, 100), items, items * 8)); print(STR(" "));
  printi(paths(filled(towns * towns, 1000), towns)); print(STR("\n"));
}
