# A scanner for Tiger. Like the others here, it takes the place of a skeleton's transform.
import re

NAMES = {kind["name"] for kind in KINDS if kind["carries"] == "nothing"}
TOKEN = re.compile(r'\s+|/\*|[A-Za-z]\w*|\d+|"(?:[^"\\\n]|\\\s+\\|\\.)*"|:=|<>|<=|>=|.', re.S)
ESCAPE = re.compile(r"\\(\d{3}|\^.|\s+\\|.)")


def unescape(match):
    escape = match[1]
    if escape.isdigit():
        return chr(int(escape))
    if escape[0] == "^":
        return chr(ord(escape[1].upper()) ^ 64)
    return "" if escape[0].isspace() else {"n": "\n", "t": "\t"}.get(escape, escape)


def transform(text):
    def place(offset):
        return "%d:%d" % (text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset))

    def past_comment(start):
        depth = 0
        for mark in re.compile(r"/\*|\*/").finditer(text, start):
            depth += 1 if mark[0] == "/*" else -1
            if depth == 0:
                return mark.end()
        reject(place(start), "this comment is never closed", "lex")

    tokens, offset = [], 0
    while offset < len(text):
        word, at = TOKEN.match(text, offset)[0], place(offset)
        offset = past_comment(offset) if word == "/*" else offset + len(word)
        if word in NAMES:
            tokens.append({"kind": word, "at": at})
        elif word[0].isalpha():
            tokens.append({"kind": "ID", "at": at, "name": word})
        elif word.isdigit():
            tokens.append({"kind": "INT", "at": at, "integer": int(word)})
        elif word[0] == '"' and len(word) > 1:
            content = word[1:-1].encode().decode("latin-1")
            tokens.append({"kind": "STRING", "at": at, "text": ESCAPE.sub(unescape, content)})
        elif word != "/*" and not word.isspace():
            reject(at, "no token starts like this", "lex")
    return {"kinds": KINDS, "tokens": tokens, "end": place(offset)}
