"""Matches in linear time the patterns for which `re` could take exponential time, such as `^([a-z]+-?)*$`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache

from .patterns import Matcher

_Group = list[list[tuple["str | _Group", int, int | None]]]
"""The alternatives. Each has its atoms, with their least and most repetitions."""

_TOKEN = re.compile(r"(\[(?:\\.|[^\\\]])*\]|\\x..|\\u.{4}|\\U.{8}|\\.|\(\?:|.)(?:([*+?])|\{([0-9,]+)\})?\??")
_COUNTS = {None: "1", "*": "0,", "+": "1,", "?": "0,1"}
_FOUND = 0


def linear_pattern(translated: str) -> Matcher:
    """Compiles, at its first use, a pattern that has no look-around and no back-reference."""
    compiled = cache(lambda: _Automaton(_group(_TOKEN.finditer(f"{translated})"))[0]))
    return lambda text: compiled().finds(text)


def _group(tokens: Iterator[re.Match[str]]) -> tuple[_Group, re.Match[str]]:
    """Parses up to a closing bracket, and gives that too, since it has the group's count."""
    group: _Group = [[]]
    while (token := next(tokens))[1] != ")":
        if token[1] == "|":
            group.append([])
            continue
        atom, last = _group(tokens) if token[1].startswith("(") else (token[1], token)
        counts = (last[3] or _COUNTS[last[2]]).split(",")
        group[-1].append((atom, int(counts[0]), int(counts[-1]) if counts[-1] else None))
    return group, token


class _Automaton:
    """Thompson's construction. Each state has an atom, or `""` for none, and the states that follow it."""

    def __init__(self, pattern: _Group) -> None:
        self._states: list[tuple[str, list[int]]] = [(r"[\s\S]", [_FOUND])]
        self._start = self._build(pattern, _FOUND)
        self._first = self._reach([self._start], "^")
        self._step = lru_cache(1024)(self._advance)
        self._ends = lru_cache(256)(lambda states, *anchors: _FOUND in self._reach(states, *anchors))

    def finds(self, text: str) -> bool:
        states, step = self._first, self._step
        for char in text:
            states = step(states, char)
        return self._ends(states, r"\Z", "" if text else "^")

    def _add(self, atom: str, *following: int) -> int:
        self._states.append((atom, list(following)))
        return len(self._states) - 1

    def _build(self, pattern: str | _Group, end: int) -> int:
        """Adds the states that lead through the pattern to `end`, and gives the first."""
        if isinstance(pattern, str):
            return self._add(pattern, end)
        starts = []
        for atoms in pattern:
            state = end
            for atom, least, most in reversed(atoms):
                after = state
                if most is None:
                    state = self._add("", after)
                    self._states[state][1].append(self._build(atom, state))
                for _ in range(least, most or 0):
                    state = self._add("", self._build(atom, state), after)
                for _ in range(least):
                    state = self._build(atom, state)
            starts.append(state)
        return self._add("", *starts)

    def _advance(self, states: frozenset[int], char: str) -> frozenset[int]:
        moved = (self._states[state][1][0] for state in states if re.fullmatch(self._states[state][0], char))
        return self._reach([self._start, *moved])

    def _reach(self, states: Iterable[int], *anchors: str) -> frozenset[int]:
        """The states with an atom that these lead to, over no character and only these anchors."""
        seen, pending = set(), list(states)
        while pending:
            if (state := pending.pop()) not in seen:
                seen.add(state)
                atom, following = self._states[state]
                pending += following if not atom or atom in anchors else ()
        return frozenset(state for state in seen if self._states[state][0])
