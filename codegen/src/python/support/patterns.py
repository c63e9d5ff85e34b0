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
