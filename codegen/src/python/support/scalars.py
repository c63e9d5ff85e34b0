"""Readers of values that have no parts."""

from __future__ import annotations

import math
import sys
from binascii import a2b_hex
from datetime import datetime
from typing import Any
from uuid import UUID, SafeUUID

from .errors import EventError, quoting
from .numbers import Exact, as_decimal
from .timestamps import parse_timestamp
from .values import NUMBERS, excerpt, expected, has_type

_new, _from_bytes, _UNKNOWN_SAFETY = object.__new__, int.from_bytes, SafeUUID.unknown
_set_number, _set_safety = vars(UUID)["int"].__set__, vars(UUID)["is_safe"].__set__
_HYPHENS = slice(8, 24, 5)
_TO_SHAPE = bytes.maketrans(b"123456789-", b"000000000+")
_CLOCK_SHAPES = [b"0000+00+00T00:00:00" + fraction for fraction in (b"", b".000", b".000000")]
_UTC_SHAPES = frozenset(clock + b"Z" for clock in _CLOCK_SHAPES)
_OFFSET_SHAPES = frozenset(clock + b"+00:00" for clock in _CLOCK_SHAPES)


def _from_iso_portably(text: str) -> datetime:
    if "T24" in text:
        raise ValueError(text)
    return datetime.fromisoformat(text.replace("Z", "+00:00"))


# Python 3.10 does not take `Z`, and 3.14 takes the hour 24.
_from_iso = datetime.fromisoformat if sys.version_info.minor in (11, 12, 13) else _from_iso_portably


def mismatch(name: str, found: Any) -> EventError:
    """The error for a value of another JSON type."""
    return expected("type", name, found)


def past_range(found: Any, width: str) -> EventError:
    """The error for a number that does not fit the type that Rust has for it, such as `u64`."""
    return quoting("range", "", excerpt(found), f" is past the range of {width}")


def integer(value: Any, width: str) -> int:
    """Reads an integer of at most 128 bits, even one that is written like `1.0` or `1e2`."""
    if not has_type(value, "integer"):
        raise mismatch("integer", value)
    if not -(2**127) <= value < 2**128:
        raise past_range(value, width)
    return int(as_decimal(value))


def check_number(value: Any) -> None:
    """Refuses what is no number, or is too large for a `float`."""
    if type(value) not in NUMBERS:
        raise mismatch("number", value)
    try:
        is_held = math.isfinite(value.value if type(value) is Exact else value)
    except OverflowError:
        is_held = False
    if not is_held:
        raise past_range(value, "f64")


def uuid(value: Any) -> UUID:
    """Reads a UUID. The constructor of `UUID` takes other spellings too, and twice the time."""
    if type(value) is not str:
        raise mismatch("string", value)
    try:
        octets = a2b_hex(value.replace("-", "", 4))
    except ValueError:
        octets = b""
    if len(octets) != 16 or value[_HYPHENS] != "----":
        raise expected("format", "the format uuid", value)
    result = _new(UUID)
    _set_number(result, _from_bytes(octets, "big"))
    _set_safety(result, _UNKNOWN_SAFETY)
    return result


def timestamp(value: Any) -> datetime:
    """Reads a timestamp. It is a plain `datetime` if that is written back as the same text, which is the usual case."""
    if type(value) is not str:
        raise mismatch("string", value)
    shape = value.encode().translate(_TO_SHAPE)
    if (shape in _UTC_SHAPES and "000Z" not in value) or (
        shape in _OFFSET_SHAPES and value[-9:-6] != "000" and value[-5:] != "00:00" and value[-2] < "6"
    ):
        try:
            return _from_iso(value)
        except ValueError:
            pass
    return parse_timestamp(value)
