/* The tokens of specs/languages/tiger/tokens.yaml for flex, doing the same job as nano's scanner:
   it stores each token with its span, interns names and strings, and works out integers and escapes.
   Usage: tiger ROUNDS <FILE prints the number of tokens, of symbols, and the best time in nanoseconds. */
%option noyywrap noinput nounput never-interactive 8bit
%x COMMENT STRING
%{
#include <time.h>

enum { LITERAL, ID, INT, TEXT, CAPACITY = 1 << 24, SLOTS = 1 << 16 };
struct token { int kind, value, start, end; } *tokens;
struct symbol { char *text; int length, number; } slots[SLOTS];
static char source[CAPACITY], text[CAPACITY];
static int count, symbols, depth, length, opened;

static int intern(const char *text, int length) {
	unsigned hash = 2166136261u;
	for (int i = 0; i < length; i++) hash = (hash ^ (unsigned char)text[i]) * 16777619u;
	for (;; hash++) {
		struct symbol *s = &slots[hash % SLOTS];
		if (!s->text) *s = (struct symbol){memcpy(malloc(length + 1), text, length), length, symbols++};
		if (s->length == length && !memcmp(s->text, text, length)) return s->number;
	}
}

#define AT ((int)(yytext - source))
#define EMIT(kind, value) (tokens[count++] = (struct token){kind, value, AT, AT + yyleng})
%}
blank [ \t\n\r\f]
%%
{blank}+
"/*"                        depth = 1; BEGIN COMMENT;
array|break|do|else|end|for|function|if|in|let|nil|of|then|to|type|var|while |
[,:;()\[\]{}.+\-*/=<>&|]|":="|"<>"|"<="|">="  EMIT(LITERAL, 0);
[A-Za-z][A-Za-z0-9_]*       EMIT(ID, intern(yytext, yyleng));
[0-9]+                      EMIT(INT, atoi(yytext));
\"                          opened = AT; length = 0; BEGIN STRING;

<COMMENT>"/*"               depth++;
<COMMENT>"*/"               if (--depth == 0) BEGIN INITIAL;
<COMMENT>[^*/]+|[*/]

<STRING>\"                  tokens[count++] = (struct token){TEXT, intern(text, length), opened, AT + 1}; BEGIN INITIAL;
<STRING>[^"\\\n]+           memcpy(text + length, yytext, yyleng); length += yyleng;
<STRING>\\n                 text[length++] = '\n';
<STRING>\\t                 text[length++] = '\t';
<STRING>\\["\\]             text[length++] = yytext[1];
<STRING>\\\^[?@-_]          text[length++] = yytext[2] ^ 0x40;
<STRING>\\[0-9]{3}          text[length++] = atoi(yytext + 1);
<STRING>\\{blank}+\\

<*>.|\n                     exit(1);
%%
static long long now(void) {
	struct timespec t;
	clock_gettime(CLOCK_MONOTONIC, &t);
	return t.tv_sec * 1000000000LL + t.tv_nsec;
}

int main(int argc, char **argv) {
	size_t size = fread(source, 1, CAPACITY - 2, stdin);
	long long best = -1;
	for (int round = atoi(argv[1]); round > 0; round--) {
		long long start = now();
		tokens = malloc(size * sizeof *tokens);
		count = 0;
		YY_BUFFER_STATE buffer = yy_scan_buffer(source, size + 2);
		yylex();
		yy_delete_buffer(buffer);
		long long time = now() - start;
		if (best < 0 || time < best) best = time;
		free(tokens);
	}
	printf("%d %d %lld\n", count, symbols, best);
}
