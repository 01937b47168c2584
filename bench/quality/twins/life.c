/* The twin of life.tig. */
#include "twins.h"

ARRAY(row, int)
ARRAY(world, row)
enum { SIDE = 32 };

static world empty(void) {
  world w = new_world(SIDE, new_row(0, 0));
  for (int y = 0; y < SIDE; y++) AT(w, y) = new_row(SIDE, 0);
  return w;
}

static world now, later;

static int wrap(int i) { return i < 0 ? i + SIDE : i >= SIDE ? i - SIDE : i; }

static int neighbours(int x, int y) {
  int count = 0;
  for (int dy = -1; dy <= 1; dy++)
    for (int dx = -1; dx <= 1; dx++)
      if (dx != 0 || dy != 0) count = count + AT(AT(now, wrap(y + dy)), wrap(x + dx));
  return count;
}

static void step(void) {
  world old = now;
  for (int y = 0; y < SIDE; y++)
    for (int x = 0; x < SIDE; x++) {
      int count = neighbours(x, y);
      AT(AT(later, y), x) = count == 3 ? 1 : count == 2 ? AT(AT(now, y), x) : 0;
    }
  now = later; later = old;
}

void tiger_main(void) {
  now = empty(); later = empty();
  for (int y = 0; y < SIDE; y++) for (int x = 0; x < SIDE; x++) AT(AT(now, y), x) = below(3) == 0;
  for (int generation = readint(); generation > 0; generation--) step();
  for (int y = 0; y < SIDE; y++) {
    for (int x = 0; x < SIDE; x++) print(AT(AT(now, y), x) ? STR("#") : STR("."));
    print(STR("\n"));
  }
}
