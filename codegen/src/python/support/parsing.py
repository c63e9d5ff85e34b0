"""Reads JSON text. The `json` module does the work, and this refuses what it lets through."""

from __future__ import annotations

import json
import re
import sys
from typing import Any, NoReturn

from .errors import EventError, quoting
from .numbers import parse_float, parse_int

MAX_DEPTH = 128
"""How deep arrays and objects may nest."""

_SPACE = " \t\n\r"
_SURROGATE = re.compile("[\ud800-\udfff]")
_ESCAPED_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")
_TOKEN = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"|["\[\]{},:]|NaN|-?Infinity')
_CLOSING_QUOTE = "the string's closing quote"
_EXPECTED = {
    "Expecting value": "a value",
    "Expecting property name": "a member's name",
    "Extra data": "the end of the text",
    "Invalid \\u": "a hexadecimal digit",
    "Invalid \\": "an escape",
}


def _refuse_constant(name: str) -> NoReturn:
    raise ValueError(name)


_decode_start = json.JSONDecoder(parse_float=parse_float, parse_constant=_refuse_constant).raw_decode
_decode_any = json.JSONDecoder(parse_float=parse_float, parse_int=parse_int).decode


def too_deep() -> EventError:
    """The error for nesting past `MAX_DEPTH`."""
    return EventError("depth", f"arrays and objects nest more than {MAX_DEPTH} deep")


def too_large(size: int, limit: int) -> EventError:
    """The error for too many bytes."""
    return EventError("size", f"the event has {size} bytes, and the limit is {limit}")


def parse(data: bytes | str, max_bytes: int = sys.maxsize, depth: int = 0) -> Any:
    """Parses a document. Whoever walks the result checks its depth, which for an envelope starts at -1."""
    size = len(data if not isinstance(data, str) or data.isascii() else _encode(data))
    if size > max_bytes:
        raise too_large(size, max_bytes)
    try:
        text = data if isinstance(data, str) else str(data, "utf-8")
    except UnicodeDecodeError as error:
        raise EventError("json", f"JSON must be UTF-8, but byte {error.start} is not") from None
    try:
        value, end = _decode_start(text)
    except (ValueError, RecursionError):
        return _parse_with_care(text, depth)
    if end < len(text) and text[end:].strip(_SPACE):
        return _parse_with_care(text, depth)
    if "\\" in text and _ESCAPED_SURROGATE.search(text):
        _scan(text, len(text), depth)
    return value


def _encode(text: str) -> bytes:
    try:
        return text.encode()
    except UnicodeEncodeError as error:
        at = error.start
    _parse_with_care(text, 0)
    raise _unexpected("both halves of a surrogate pair", text, at)


def _parse_with_care(text: str, depth: int) -> Any:
    """Reads what is rare, such as a byte order mark, or says what is wrong and where."""
    text = text.removeprefix("\ufeff")
    try:
        value = _decode_any(text)
    except json.JSONDecodeError as error:
        cause, at = error.msg, error.pos
    except RecursionError:
        _scan(text, len(text), depth)
        raise
    else:
        _scan(text, len(text), depth)
        return value
    raise _syntax_error(cause, text, at, depth)


def _syntax_error(cause: str, text: str, at: int, depth: int) -> EventError:
    """Rust's error for what the `json` module reports."""
    if cause.startswith("Illegal trailing comma"):
        # Since Python 3.13 this has its own words, and the comma's position.
        cause = "Expecting value" if cause.endswith("array") else "Expecting property name"
        at = len(text) - len(text[at + 1 :].lstrip(_SPACE))
    path = _scan(text, at, depth)
    if cause.startswith("Expecting ','"):
        expected = "`,` or `]`" if isinstance(path.pop(), int) else "`,` or `}`"
    elif cause.startswith("Expecting ':'"):
        expected, path = "`:`", path[:-1]
    else:
        expected = next((words for start, words in _EXPECTED.items() if cause.startswith(start)), _CLOSING_QUOTE)
    return _unexpected(expected, text, len(text) if cause.startswith("Unterminated") else at).within(*path)


def _scan(text: str, end: int, depth: int) -> list[str | int]:
    """Refuses deep nesting, lone surrogates, NaN and infinities before `end`, and gives the path to there."""
    path: list[str | int | None] = []  # `None` stands for an object that waits for a name.
    for token in _TOKEN.finditer(text, 0, end):
        word, error = token[0], None
        if word == '"':
            break
        if word in "[{":
            if depth + len(path) == MAX_DEPTH:
                error = too_deep()
            path.append(0 if word == "[" and not error else None)
        elif word in "]}":
            path.pop()
        elif word == ",":
            path[-1] = path[-1] + 1 if isinstance(path[-1], int) else None
        elif word[0] == '"':
            string = json.loads(word)
            if _SURROGATE.search(string):
                error = _unexpected("both halves of a surrogate pair", text, token.start())
            elif path and path[-1] is None:
                path[-1] = string
        elif word != ":":
            error = _unexpected("a value", text, token.start())
        if error:
            raise error.within(*(step for step in path if step is not None))
    return [step for step in path if step is not None]


def _unexpected(expected: str, text: str, at: int) -> EventError:
    line, column = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
    found = f"'{text[at]}'" if at < len(text) else "the end of the text"
    return quoting("json", f"expected {expected}, found ", found, f" at line {line}, column {column}")
