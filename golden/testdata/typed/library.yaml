version: 1
functions: {getint: getint, getch: getch, putch: putch, printi: print-int}
