/* The twin of search.tig. */
#include "twins.h"

ARRAY(ints, int)

static int side, goal, n, count, trail;
static ints board, across, down, p;

static int is_free(int x, int y) { return x >= 0 && x < side && y >= 0 && y < side && AT(board, y * side + x) == 0; }

static int paths(int x, int y, int length) {
  if (length == goal) return 1;
  int count = 0;
  AT(board, y * side + x) = length;
  for (int k = 0; k <= 7; k++)
    if (is_free(x + AT(across, k), y + AT(down, k))) count = count + paths(x + AT(across, k), y + AT(down, k), length + 1);
  AT(board, y * side + x) = 0;
  return count;
}

static void swap(int i, int j) { int t = AT(p, i); AT(p, i) = AT(p, j); AT(p, j) = t; }

static int moved(void) {
  int all = 1;
  for (int i = 0; i < n; i++)
    if (AT(p, i) == i) { all = 0; break; }
  return all;
}

static void permute(int k) {
  if (k == n) count = count + moved();
  else for (int i = k; i < n; i++) { swap(k, i); permute(k + 1); swap(k, i); }
}

static int derangements(int size) {
  n = size; p = new_ints(n, 0); count = 0;
  for (int i = 0; i < n; i++) AT(p, i) = i;
  permute(0);
  return count;
}

static void hanoi(int n, int from, int onto, int spare) {
  if (n > 0) { hanoi(n - 1, from, spare, onto); trail = trail * 7 + from - onto; hanoi(n - 1, spare, onto, from); }
}

void tiger_main(void) {
  int k = 0, total = 0;
  side = readint(); goal = readint();
  board = new_ints(side * side, 0); across = new_ints(8, 0); down = new_ints(8, 0);
  for (int x = -2; x <= 2; x++)
    for (int y = -2; y <= 2; y++)
      if (x * x + y * y == 5) { AT(across, k) = x; AT(down, k) = y; k = k + 1; }
  for (int x = 0; x < side; x++) total = total + paths(x, 0, 1);
  printi(total); print(STR(" ")); printi(derangements(readint())); print(STR(" "));
  hanoi(readint(), 1, 2, 3); printi(trail); print(STR("\n"));
}
