"""Patterns, which the generator has translated from ECMA-262 to the syntax of `re`."""

from __future__ import annotations

import re
from collections.abc import Callable

Matcher = Callable[[str], object]
"""Gives a true value if the pattern is found in the text."""


def pattern(translated: str) -> Matcher:
    """Compiles a pattern."""
    compiled = re.compile(translated, re.ASCII | re.DOTALL)
    return compiled.match if translated.startswith("^") and "|" not in translated else compiled.search


def fixed_pattern(*runs: tuple[str, int]) -> Matcher:
    """Matches a text that has so many characters from each class in turn, sooner than `re` does.

    The classes are ASCII and do not overlap, so each character can be replaced by the first of its class.
    """
    members = "".join(characters for characters, _ in runs).encode()
    firsts = "".join(characters[0] * len(characters) for characters, _ in runs).encode()
    table, shape = bytes.maketrans(members, firsts), "".join(it[0] * count for it, count in runs).encode()
    return lambda text: text.encode().translate(table) == shape


def padded_pattern(translated: str) -> Matcher:
    """Compiles a pattern with a look-behind of no fixed width, which `re` lacks.

    The translation steps back `{width}` characters and looks ahead from there. So that it can do so anywhere, the text
    is put after at least its own length in lone surrogates, which no event has.
    """

    def search(text: str) -> object:
        width = 1 << len(text).bit_length()
        compiled = re.compile(translated.replace("{width}", f"{{{width}}}"), re.ASCII | re.DOTALL)
        return compiled.search("\ud800" * width + text, width)

    return search
