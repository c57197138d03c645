"""Finds the finding codes that the C++ sources emit.

A code is a string literal that stands before an Action, is assigned to `code`, or is passed for a text
parameter named `code`.
"""

import re

LITERAL = r'"(?:\\.|[^"\\\n])*"'
TOKEN = re.compile(rf"{LITERAL}|'(?:\\.|[^'\\])'|[(){{}}\[\],;]")
FINDING_WORDS = re.compile(r"[Ff]inding|Action|[Cc]ontext")
CODE_PARAMETER = re.compile(r"(?:char\*|string&?|string_view) code$")


def arguments(text, start):
    """The expressions from `start` up to the end of the enclosing list or statement."""
    found, depth = [], 0
    for token in TOKEN.finditer(text, start):
        mark = token.group()
        depth += (mark in "({[") - (mark in ")}]")
        if depth < 0 or (depth == 0 and mark in ",;"):
            found.append(text[start:token.start()].strip())
            start = token.end()
            if mark != ",":
                break
    return found


def codes_in(expression):
    """Of a literal, or of the branches of a conditional."""
    if "fmt::format(" in expression:
        return set()
    return set(re.findall(r'(?:^|[?:]\s*)"(\w+)"(?=\s*(?::|$))', expression))


def functions_with_a_code(text):
    """Their names, each with the position of that parameter."""
    for match in re.finditer(r"(\w+)(?: = \[[^\]]*\])?\((?=[^()]* code[,)])", text):
        for position, parameter in enumerate(arguments(text, match.end())):
            if CODE_PARAMETER.search(parameter):
                yield match.group(1), position


def emitted_codes(root):
    sources = {path: re.sub(rf"({LITERAL})|//.*", r"\1", path.read_text(encoding="utf-8"))
               for top in ("core", "raster", "report", "plugin") for pattern in ("*.h", "*.cpp")
               for path in (root / top).rglob(pattern)}
    shared = {function for path, text in sources.items() if path.suffix == ".h" and FINDING_WORDS.search(text)
              for function in functions_with_a_code(text)}
    codes = set()
    for text in filter(FINDING_WORDS.search, sources.values()):
        codes |= set(re.findall(r'"(\w+)",\s*Action::', text))
        for match in re.finditer(r"(?:\.|char\* )code =\s", text):
            codes |= codes_in(arguments(text, match.end())[0])
        own = set(functions_with_a_code(text))
        for name, position in own | {each for each in shared if each[0] not in dict(own)}:
            for call in re.finditer(rf"\b{name}\(", text):
                codes |= codes_in("".join(arguments(text, call.end())[position:position + 1]))
    return codes
