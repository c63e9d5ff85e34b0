"""Timestamps, which are written as they were read."""

from __future__ import annotations

import re
from datetime import datetime, timedelta, timezone
from typing import Any, SupportsIndex

from .errors import EventError, quoting
from .formats import is_date_time

_MAX_DIGITS = 18
_FRACTION_AND_ZONE = re.compile(r"\.?([0-9]*)(.*)")


class Timestamp(datetime):
    """A `datetime` with its text, for one that says more than a `datetime` holds, or is spelt in its own way.

    Its fields are the nearest that a `datetime` has: digits past the microsecond are cut, a leap second is the last
    microsecond before it, and the year 0 is the first instant of the year 1. What is computed from it has no text.
    """

    __slots__ = ("_text",)
    _text: str

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        return (parse_timestamp, (self._text,)) if hasattr(self, "_text") else super().__reduce_ex__(protocol)


def parse_timestamp(text: str) -> datetime:
    """Reads an RFC 3339 `date-time`, such that `timestamp_text` gives the same text back.

    Raises:
        EventError: If the text is no `date-time`, or has more than 18 digits after the seconds.
    """
    if not (is_date_time(text) and (found := _FRACTION_AND_ZONE.match(text, 19))):
        raise quoting("format", "expected a date-time such as 2031-03-09T08:15:00Z, found ", f'"{text[:44]}"')
    fraction, zone = found.groups()
    if fraction[_MAX_DIGITS:].strip("0"):
        raise EventError("format", f"a timestamp holds at most {_MAX_DIGITS} digits after the seconds")
    clock = f"{text[:10]}T{text[11:19]}.{fraction[:6]:0<6}"
    if text.startswith("0000"):
        clock = "0001-01-01T00:00:00"
    elif text[17] == "6":
        clock = f"{clock[:17]}59.999999"
    stamp = Timestamp.fromisoformat(clock + ("+00:00" if zone in "Zz" else zone))
    stamp._text = text
    return stamp


def timestamp_text(moment: datetime) -> str:
    """The text that a timestamp was read from, or else its RFC 3339 form with 0, 3 or 6 digits after the seconds.

    Raises:
        EventError: If it has no time zone.
    """
    if isinstance(moment, Timestamp) and hasattr(moment, "_text"):
        return moment._text
    offset = moment.utcoffset()
    if offset is None:
        raise EventError("format", "expected a date-time, found a `datetime` with no time zone")
    if offset % timedelta(minutes=1):
        moment = moment.astimezone(timezone.utc)
    unit = "microseconds" if moment.microsecond % 1000 else "milliseconds" if moment.microsecond else "seconds"
    return moment.isoformat(timespec=unit).replace("+00:00", "Z")
