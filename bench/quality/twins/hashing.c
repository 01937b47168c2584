/* The twin of hashing.tig. */
#include "twins.h"

ARRAY(ints, int)
typedef struct entry { int key, count; struct entry *next; } *entry;
ARRAY(buckets, entry)
typedef struct table { buckets slots; int width, used; } *table;

static int mod(int a, int b) { return a - DIV(a, b) * b; }
static int hash(int key, int width) { return mod(key * 31 + key / 16, width); }

static void grow(table t) {
  int width = 2 * REC(t)->width + 1;
  buckets slots = new_buckets(width, nil);
  for (int i = 0, n = REC(t)->width; i < n; i++) {
    entry e = AT(REC(t)->slots, i);
    while (e) {
      entry rest = REC(e)->next;
      int h = hash(REC(e)->key, width);
      REC(e)->next = AT(slots, h); AT(slots, h) = e; e = rest;
    }
  }
  REC(t)->slots = slots; REC(t)->width = width;
}

static entry find(table t, int key) {
  entry e = AT(REC(t)->slots, hash(key, REC(t)->width));
  while (e && REC(e)->key != key) e = REC(e)->next;
  return e;
}

static void bump(table t, int key) {
  entry e = find(t, key);
  if (e) REC(e)->count = REC(e)->count + 1;
  else {
    int h = hash(key, REC(t)->width);
    AT(REC(t)->slots, h) = NEW(entry, key, 1, AT(REC(t)->slots, h));
    REC(t)->used = REC(t)->used + 1;
    if (REC(t)->used > 2 * REC(t)->width) grow(t);
  }
}

static int room;
static ints keys;

static int probe(int key) {
  int i = hash(key, room);
  while (AT(keys, i) != -1 && AT(keys, i) != key) { i = i + 1; if (i == room) i = 0; }
  return i;
}

void tiger_main(void) {
  int n = readint(), range = readint(), sum = 0;
  table chained = NEW(table, new_buckets(7, nil), 7, 0);
  room = range + range / 4;
  keys = new_ints(room, -1);
  ints counts = new_ints(room, 0);
  for (int i = 0; i < n; i++) {
    int key = below(range) * 7, at = probe(key);
    bump(chained, key); AT(keys, at) = key; AT(counts, at) = AT(counts, at) + 1;
  }
  for (int key = 0; key <= range * 2; key++) {
    entry e = find(chained, key);
    sum = sum * 17 + AT(counts, probe(key)) + (e ? REC(e)->count : 0);
  }
  printi(REC(chained)->used); print(STR(" ")); printi(sum); print(STR("\n"));
}
