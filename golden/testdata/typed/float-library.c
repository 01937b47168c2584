/* What float-library.typed does, by the C library. It works out sin, cos and atan in long double. */
#include <math.h>
#include <stdio.h>

int main(void) {
  int operation;
  while (scanf("%d", &operation) == 1 && operation != 0) {
    float single;
    double x;
    if (operation == 1 && scanf("%f", &single) == 1) x = single;
    else if (scanf("%lf", &x) != 1) return 1;
    if (operation == 3) x = floor(x);
    if (operation == 4) x = sqrt(x);
    if (operation == 5) x = sinl(x);
    if (operation == 6) x = cosl(x);
    if (operation == 7) x = atanl(x);
    printf(operation == 8 ? "%f\n" : "%a\n", isnan(x) ? fabs(x) : x);
  }
  return 0;
}
