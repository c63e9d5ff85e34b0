"""The error that every refusal raises, and its words."""

from __future__ import annotations

import re
from collections.abc import Mapping

REDACTED = "<redacted>"
ABOUT_A_NAME = ("additionalProperties", "unevaluatedProperties", "propertyNames")

Secrets = Mapping[tuple[int, str | None], tuple[int, bool]]
"""From a state and a step, or `None` for any other step, to the next state and whether the step itself is secret."""

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_SHORT_ESCAPES = {"\t": r"\t", "\n": r"\n", "\r": r"\r"}


def printable(text: str) -> str:
    """Escapes control characters, so that the text cannot inject terminal commands or line breaks."""
    return _UNPRINTABLE.sub(lambda found: _SHORT_ESCAPES.get(found[0]) or f"\\u{{{ord(found[0]):x}}}", text)


class EventError(ValueError):
    """An event or a message is refused.

    Attributes:
        rule: The keyword or the limit that is broken, such as `minimum` or `depth`.
        message: What was expected and what was found.
        event: The contract's id, if it is known.
        version: The contract's version, if it is known.
    """

    def __init__(self, rule: str, message: str, redacted: str | None = None) -> None:
        """Takes as `redacted` the message without the value that it quotes."""
        super().__init__(rule, message)
        self.rule = rule
        self.message = message
        self.event: str | None = None
        self.version: str | None = None
        self._redacted = redacted or message
        self._steps: list[str] = []
        self._is_of_member = False

    @property
    def pointer(self) -> str:
        """The JSON pointer to the value at fault."""
        return "".join("/" + step.replace("~", "~0").replace("/", "~1") for step in self._steps)

    def within(self, *steps: str | int) -> EventError:
        """Puts names or indices at the front of the pointer."""
        self._steps = [*map(str, steps), *self._steps]
        return self

    def redacted(self) -> EventError:
        """The same error, with no value in its message."""
        return EventError(self.rule, self._redacted).within(*self._steps)

    def hide(self, secrets: Secrets) -> None:
        """Takes sensitive names and values out of the pointer and the message."""
        state, is_secret = (1 if secrets else 0), False
        for index, step in enumerate(self._steps):
            state, is_secret = secrets.get((state, step)) or secrets.get((state, None), (0, False))
            if is_secret:
                self._steps[index] = REDACTED
        if self.rule in ABOUT_A_NAME:
            self.message = "a member of this name is not allowed here" if is_secret else self.message
        elif state:
            self.message = self._redacted
        self.args = (self.rule, self.message)

    def __str__(self) -> str:
        event = f"{self.event} {self.version}: " if self.event else ""
        place = f"at {self.pointer}: " if self._steps else ""
        return printable(f"{event}{place}{self.message} ({self.rule})")


def quoting(rule: str, before: str, found: str, after: str = "") -> EventError:
    """An error whose message has a part of the event in it."""
    return EventError(rule, before + found + after, before + REDACTED + after)
