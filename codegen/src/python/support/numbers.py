"""JSON's numbers, which are judged as they are written and not as they are rounded.

A number is an `int` if it has no fraction or exponent. It is a `float` if that compares with other such numbers as the
text does, and otherwise an `Exact`.
"""

from __future__ import annotations

import decimal
from decimal import Decimal

_UNROUNDED = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)
_MAX_EXPONENT = 10**8
_MOST_DIGITS = Decimal(2**128 - 1).as_tuple().digits


class Exact:
    """A number that a `float` would round."""

    __slots__ = ("text", "value")

    def __init__(self, text: str) -> None:
        digits, _, exponent = text.lower().partition("e")
        self.text = text
        # No bound has so large an exponent, and `Decimal` cannot hold every one.
        power = int(max(-_MAX_EXPONENT, min(float(exponent or 0), _MAX_EXPONENT)))
        self.value = _shortened(Decimal(f"{digits}e{power}"))

    def __float__(self) -> float:
        return float(self.text)

    def __repr__(self) -> str:
        return self.text

    def __lt__(self, other: Number) -> bool:
        return self.value < as_decimal(other)

    def __le__(self, other: Number) -> bool:
        return self.value <= as_decimal(other)

    def __gt__(self, other: Number) -> bool:
        return self.value > as_decimal(other)

    def __ge__(self, other: Number) -> bool:
        return self.value >= as_decimal(other)


Number = int | float | Exact


def parse_float(text: str) -> float | Exact:
    """Reads a number that has a fraction or an exponent."""
    # Fifteen digits survive the trip through a float.
    if len(text) <= 16 and "e" not in text and "E" not in text:
        return float(text)
    number = float(text)
    return number if abs(number) < 1e15 and repr(number) == text else Exact(text)


def parse_int(text: str) -> int | Exact:
    """Reads an integer, even one with more digits than `int` takes."""
    return int(text) if len(text) <= 640 else Exact(text)


def as_decimal(number: Number) -> Decimal:
    """The number as it was written."""
    if isinstance(number, Exact):
        return number.value
    return Decimal(repr(number) if isinstance(number, float) else number)


def is_whole(number: float | Exact) -> bool:
    """Whether the fraction is zero, as in `1.0`."""
    if isinstance(number, float):
        return number.is_integer()
    return number.value == number.value.to_integral_value()


def is_multiple(number: Number, step: Number) -> bool:
    """Whether `step` divides `number` in decimal, as 0.01 does 19.99."""
    if isinstance(number, int) and isinstance(step, int):
        return number % step == 0
    (digits, exponent), (step_digits, step_exponent) = _split(number), _split(step)
    if exponent < step_exponent:
        return not digits
    divisor = int(step_digits)
    return int(_UNROUNDED.remainder(digits, divisor)) * pow(10, exponent - step_exponent, divisor) % divisor == 0


def _split(number: Number) -> tuple[Decimal, int]:
    """The digits without trailing zeros, and their power of ten."""
    _, digits, exponent = _UNROUNDED.normalize(as_decimal(number)).as_tuple()
    return Decimal((0, digits, 0)), int(exponent)


def _shortened(number: Decimal) -> Decimal:
    """As in Rust, a number counts only by those of its digits that 128 bits hold."""
    sign, digits, exponent = number.as_tuple()
    kept = digits[: len(_MOST_DIGITS)]
    if len(kept) == len(_MOST_DIGITS) and kept > _MOST_DIGITS:
        kept = kept[:-1]
    return Decimal((sign, kept, int(exponent) + len(digits) - len(kept)))
