package toolchain

// SysY runs a SysY program as C++, which it nearly is. C itself would not let a const be the length of a global array.
// The flags make ints wrap, and round each float operation to a single. Without -frounding-math gcc makes -0 of 0.0 - i.
var SysY = Toolchain{Source: "program.cc", Steps: [][]string{
	{"g++", "-w", "-fpermissive", "-Wno-narrowing", "-fwrapv", "-ffp-contract=off", "-fsingle-precision-constant",
		"-frounding-math", "-nodefaultlibs", "program.cc", "-lc", "-o", "program"},
	{"./program"},
}}

// SysYLibrary goes before the program. It has the routines that random programs call.
const SysYLibrary = `#include <stdio.h>
int getch() { return getchar(); }
int getint() { int n = 0; scanf("%d", &n); return n; }
float getfloat() { float x = 0; scanf("%a", &x); return x; }
void putch(int byte) { putchar(byte); }
void putint(int n) { printf("%d", n); }
void putfloat(float x) { printf("%a", x); }
void putarray(int count, const void *array) {
  printf("%d:", count);
  for (const int *element = (const int *) array; count > 0; count--) printf(" %d", *element++);
  puts("");
}
`
