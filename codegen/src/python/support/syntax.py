"""A slow parser for what the `json` module refuses or gets wrong. It says where a text is broken, as Rust does."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from functools import partial
from typing import Any

from .errors import EventError, quoting
from .numbers import parse_float, parse_int

MAX_DEPTH = 128
"""How deep arrays and objects may nest."""

_SPACE = re.compile(r"[ \t\n\r]*")
_LITERAL = re.compile("true|false|null")
# Each of the next two stops where its token ends or is broken.
_NUMBER = re.compile(r"-?(?:(?:0|[1-9][0-9]*)(?:\.(?![0-9])|(?:\.[0-9]+)?(?:[eE][+-]?[0-9]*)?))?")
_STRING = re.compile(
    r'"(?:[^"\\\0-\x1f\ud800-\udfff]+|\\["\\/bfnrt]'
    r"|\\u(?ai:(?!d[89a-f])[0-9a-f]{4}|d[89ab][0-9a-f]{2}(?-i:\\u)d[c-f][0-9a-f]{2}))*"
)
_HEX = re.compile("[0-9A-Fa-f]{0,4}")

_ENDLESS: list[Any] = []
"""Stands where a text breaks off. It holds itself, so any reader refuses it, for its type or its depth."""
_ENDLESS.append(_ENDLESS)
_NO_NAME = "\0"


def too_deep() -> EventError:
    """The error for nesting past `MAX_DEPTH`."""
    return EventError("depth", f"arrays and objects nest more than {MAX_DEPTH} deep")


class Parser:
    """Parses a text up to its first fault.

    Attributes:
        value: All that comes before the fault, with `_ENDLESS` for the rest.
        path: The steps to `_ENDLESS`, or `None` if the value is whole.
    """

    def __init__(self, text: str, depth: int) -> None:
        self.value: Any = _ENDLESS
        self.path: list[str] | None = []
        self.fault: EventError | None = None
        self._text, self._at = text, 0
        try:
            self._read(partial(setattr, self, "value"), depth, self.path)
            self.path = None
            if self._peek():
                raise self._broken("the end of the text")
        except EventError as error:
            self.fault = error

    def _read(self, store: Callable[[Any], None], depth: int, path: list[str]) -> None:
        if (opening := self._peek()) not in ("[", "{"):
            return store(self._scalar(opening))
        if depth >= MAX_DEPTH:
            raise too_deep()
        self._at += 1
        is_array, closing = opening == "[", "]" if opening == "[" else "}"
        parts: Any = [] if is_array else {}
        store(parts)

        def reserve(name: str) -> str | int:
            step = len(parts) if is_array else name
            if is_array:
                parts.append(None)
            parts[step] = _ENDLESS
            path.append(str(step))
            return step

        level, has_more = len(path), self._peek() != closing
        try:
            while has_more:
                step = reserve("" if is_array else self._name())
                self._read(partial(parts.__setitem__, step), depth + 1, path)
                path.pop()
                has_more = self._eat(",")
            if not self._eat(closing):
                raise self._broken(f"`,` or `{closing}`")
        except EventError as error:
            if len(path) > level:
                error.within(path[level])
            else:
                reserve(_NO_NAME)
            raise

    def _name(self) -> str:
        if self._peek() != '"':
            raise self._broken("a member's name")
        name = self._string()
        if not self._eat(":"):
            raise self._broken("`:`")
        return name

    def _scalar(self, first: str) -> Any:
        if first == '"':
            return self._string()
        if literal := self._take(_LITERAL):
            return json.loads(literal)
        number = self._take(_NUMBER)
        if not number[-1:].isdigit():
            raise self._broken("a digit" if number else "a value")
        return parse_int(number) if number.lstrip("-").isdigit() else parse_float(number)

    def _string(self) -> str:
        body = self._take(_STRING)
        rest = self._text[self._at : self._at + 2]
        if rest.startswith('"'):
            self._at += 1
            return str(json.loads(body + '"')) if "\\" in body else body[1:]
        if rest == r"\u":
            self._at += 2
            if len(self._take(_HEX)) < 4:
                raise self._broken("a hexadecimal digit")
        elif rest.startswith("\\"):
            self._at += 1
            raise self._broken("an escape")
        raise self._broken("the string's closing quote" if rest < " " else "both halves of a surrogate pair")

    def _take(self, token: re.Pattern[str]) -> str:
        text = found[0] if (found := token.match(self._text, self._at)) else ""
        self._at += len(text)
        return text

    def _peek(self) -> str:
        """Skips white space, and gives the next character."""
        self._take(_SPACE)
        return self._text[self._at : self._at + 1]

    def _eat(self, char: str) -> bool:
        is_next = self._peek() == char
        self._at += is_next
        return is_next

    def _broken(self, expected: str) -> EventError:
        text, at = self._text, self._at
        line, column = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
        before, after = f"expected {expected}, found ", f" at line {line}, column {column}"
        if at == len(text):
            return EventError("json", f"{before}the end of the text{after}")
        return quoting("json", before, f"'{text[at]}'", after)
