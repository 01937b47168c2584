version: 1
operators:
  # Shifts use the low five bits of the count, so -b is 32 - b.
  rotl: {takes: [word, word], gives: word, means: 'bitOr(shl(a, b), shr(a, -b))'}
