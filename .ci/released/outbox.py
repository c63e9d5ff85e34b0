"""A table that the released outbox filled is read and drained whole by today's."""

import os
from pathlib import Path

from trees import ROOT, Broken, empty_folder, run
from workspace import built_programs


def by_ordering_key(messages: list[str]) -> list[str]:
    """Sorts the messages so that only their order within a key shows."""

    def place(message: str) -> tuple[str, str]:
        key = message.split("\t")[1]
        return key, "" if key else message

    return sorted(messages, key=place)


def require_equal(what: str, expected: list[str], found: list[str]) -> None:
    if found != expected:
        first = next(((one, other) for one, other in zip(expected, found, strict=False) if one != other), None)
        raise Broken(f"{what}: expected {len(expected)} and found {len(found)}; the first pair that differs is {first}")


def hand_over(programs: Path, url: str) -> int:
    def lines(program: str, action: str) -> list[str]:
        return run(programs / program, action, url, cwd=ROOT).stdout.splitlines()

    lines("released-outbox", "fill")
    stored = lines("released-outbox", "list")
    require_equal("rows read", stored, lines("todays-outbox", "list"))

    rows = [line.split("\t") for line in stored]
    is_due = [state in ("PENDING", "CLAIMED") and event_type != "delayed" for state, event_type, *_ in rows]
    due = ["\t".join(row[1:-1]) for row, due in zip(rows, is_due, strict=True) if due]
    require_equal("messages published", by_ordering_key(due), by_ordering_key(lines("todays-outbox", "drain")))

    states = ["PUBLISHED" if due else row[0] for row, due in zip(rows, is_due, strict=True)]
    require_equal("states after draining", states, [line.split("\t")[0] for line in lines("todays-outbox", "list")])
    return len(rows)


def check() -> str:
    programs = built_programs()
    urls = {"SQLite": f"sqlite:{empty_folder('outbox')}/outbox.db?mode=rwc"}
    if postgres := os.environ.get("OUTBOX_POSTGRES_URL"):
        urls["PostgreSQL"] = postgres
    return " and ".join(f"{hand_over(programs, url)} rows in {name}" for name, url in urls.items()) + " carry over"
