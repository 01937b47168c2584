/* The twin of machine.tig. */
#include "twins.h"

ARRAY(ints, int)
typedef struct instruction { int op, a, b; } *instruction;
ARRAY(program, instruction)

static int run(program code, int length, ints r) {
  int pc = 0, flag = 0, total = 0;
  while (pc < length) {
    int op = REC(AT(code, pc))->op, a = REC(AT(code, pc))->a, b = REC(AT(code, pc))->b;
    pc = pc + 1;
    if (op == 0) AT(r, a) = AT(r, a) + AT(r, b);
    else if (op == 1) AT(r, a) = AT(r, a) - AT(r, b);
    else if (op == 2) AT(r, a) = AT(r, a) * AT(r, b) + 1;
    else if (op == 3) AT(r, a) = AT(r, b);
    else if (op == 4) AT(r, a) = b;
    else if (op == 5) AT(r, a) = AT(r, a) / 2;
    else if (op == 6) AT(r, a) = -AT(r, b);
    else if (op == 7) flag = AT(r, a) < AT(r, b);
    else if (op == 8) flag = AT(r, a) == AT(r, b);
    else if (op == 9) { if (flag) pc = pc + 1; }
    else if (op == 10) total = total * 3 + AT(r, a);
    else if (op == 11) AT(r, a) = total;
    else if (op == 12) AT(r, a) = AT(r, a) + 1;
    else if (op == 13) AT(r, a) = AT(r, a) - 1;
    else if (op == 14) flag = !flag;
    else total = total + pc;
  }
  return total;
}

void tiger_main(void) {
  int length = readint(), sum = 0;
  program code = new_program(length, nil);
  ints registers = new_ints(8, 1);
  for (int i = 0; i < length; i++) {
    int op = below(16), a = below(8), b = below(8);
    AT(code, i) = NEW(instruction, op, a, b);
  }
  for (int round = readint(); round > 0; round--) sum = sum * 31 + run(code, length, registers);
  printi(sum); print(STR("\n"));
}
