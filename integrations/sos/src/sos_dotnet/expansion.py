"""Finds the expressions in a text for %expand."""

from collections.abc import Iterator

BRACKETS = {"}": "{", "]": "[", ")": "("}


def split(text: str, sigil: str) -> Iterator[tuple[str, bool]]:
    """Each piece of the text, and whether it is an expression. With "{ }", a doubled brace stands for itself."""
    left, right = sigil.split(" ")
    literal = ""
    at = 0
    while at < len(text):
        if sigil == "{ }" and text.startswith(("{{", "}}"), at):
            literal += text[at]
            at += 2
        elif text.startswith(left, at) and (end := _find_end(text, at + len(left), right)) is not None:
            yield literal, False
            yield text[at + len(left) : end], True
            literal = ""
            at = end + len(right)
        else:
            literal += text[at]
            at += 1
    yield literal, False


def _find_end(text: str, at: int, right: str) -> int | None:
    """Passes over strings and nested brackets. None if the expression never ends."""
    depth = 0
    in_string = False
    while at < len(text):
        character = text[at]
        if in_string:
            at += character == "\\"
            in_string = character != '"'
        elif depth == 0 and text.startswith(right, at):
            return at
        elif character == '"':
            in_string = True
        else:
            depth += (character in BRACKETS.values()) - (character in BRACKETS)
        at += 1
    return None
