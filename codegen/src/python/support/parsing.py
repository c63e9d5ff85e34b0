"""Reads JSON text. The `json` module does the work wherever it is sure to be right."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable
from typing import Any, NoReturn, TypeVar

from .containers import check_depth
from .errors import ABOUT_A_NAME, EventError
from .numbers import parse_float
from .syntax import Parser

_T = TypeVar("_T")

_SPACE = " \t\n\r"
_LONE_SURROGATE = re.compile(r"\\u(?i:d[89ab]..(?!\\ud[c-f])|(?<!\\ud[89ab]..\\u)d[c-f])")


def _refuse_constant(name: str) -> NoReturn:
    raise ValueError(name)


_decode_start = json.JSONDecoder(parse_float=parse_float, parse_constant=_refuse_constant).raw_decode


def too_large(size: int, limit: int) -> EventError:
    """The error for too many bytes."""
    return EventError("size", f"the event has {size} bytes, and the limit is {limit}")


def parse(data: bytes | str, depth: int = 0) -> Any:
    """Parses a document. Whoever walks the result checks its depth, which for an envelope starts at -1."""
    return read_document(data, lambda value, _: value, 0, depth=depth)


def read_document(
    data: bytes | str, read: Callable[[Any, int], _T], reading: int, max_bytes: int = sys.maxsize, depth: int = 0
) -> _T:
    """Parses a document and reads it. Of a broken text and an invalid value, it raises the one that comes first."""
    is_encodable = True
    if not isinstance(data, str):
        size = len(data)
    else:
        try:
            size = len(data if data.isascii() else data.encode())
        except UnicodeEncodeError:
            size, is_encodable = len(data.encode(errors="surrogatepass")), False
    if size > max_bytes:
        raise too_large(size, max_bytes)
    try:
        text = data if isinstance(data, str) else str(data, "utf-8")
    except UnicodeDecodeError as error:
        raise EventError("json", f"JSON must be UTF-8, but byte {error.start} is not") from None
    except TypeError:
        raise TypeError(f"expected bytes or str, found {type(data).__name__}; `from_value` reads parsed JSON") from None
    try:
        value, end = _decode_start(text, len(text) - len(text.lstrip(_SPACE)))
    except (ValueError, RecursionError):
        pass
    else:
        has_more = end < len(text) and text[end:].strip(_SPACE)
        if is_encodable and not has_more and not ("\\" in text and _LONE_SURROGATE.search(text.replace(r"\\", "__"))):
            try:
                return read(value, reading)
            except (EventError, RecursionError):
                if _is_shallow(value, depth):
                    raise
    return _read_with_care(Parser(text.removeprefix("\ufeff"), depth), read, reading)


def _is_shallow(value: Any, depth: int) -> bool:
    try:
        check_depth(value, depth)
    except EventError:
        return False
    return True


def _read_with_care(parsed: Parser, read: Callable[[Any, int], _T], reading: int) -> _T:
    broken, path = parsed.fault, parsed.path
    try:
        result = read(parsed.value, reading)
    except EventError as error:
        steps = error._steps
        if not broken or path is None or steps[: len(path)] != path[: len(steps)]:
            raise
        if error.rule in ABOUT_A_NAME and len(steps) <= len(broken._steps):
            raise
        # Rust names the value that it was reading, and not the place inside one that it passes over.
        del broken._steps[len(steps) :]
        raise broken from None
    if broken:
        raise broken
    return result
