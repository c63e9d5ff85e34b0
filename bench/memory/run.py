#!/usr/bin/env python3
"""Measures the peak memory for 16 MiB events under `uniqueItems`: bench/memory/run.py [CARGO_PROFILE]"""

import itertools
import os
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
EVENT_BYTES = 16 << 20
LIMIT_MEGABYTES = 300
# The member, the text of its nth item, and the expected verdict.
EVENTS = [
    ("numbers", "%d", "1 valid"),
    ("objects", '{"a":%d}', "1 valid"),
    ("lists", "[%d]", "1 valid"),
    ("numbers", "0%.0s", "error[uniqueItems]"),
]


def write_event(path: Path, member: str, item: str) -> None:
    with path.open("w") as out:
        size = out.write(f'{{"{member}":[{item % 0}')
        for index in itertools.count(1):
            size += out.write("," + item % index)
            if size > EVENT_BYTES - 32:
                break
        out.write("]}")


def peak_megabytes(command: list[str | Path], expected: str) -> float:
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        assert child.stdout is not None
        output = child.stdout.read()
        _, _, usage = os.wait4(child.pid, 0)
    if expected not in output:
        sys.exit(f"{command[0]} did not print {expected}: {output[-300:]}")
    return usage.ru_maxrss * 1024 / 1e6


def main() -> None:
    profile = sys.argv[1] if len(sys.argv) > 1 else "release"
    build = ["cargo", "build", "--quiet", "--profile", profile, "-p", "evolvent-cli", "-p", "bench-memory"]
    subprocess.run(build, cwd=HERE, check=True)
    built = HERE.parents[1] / "target" / ("debug" if profile == "dev" else profile)
    validate: list[str | Path] = [built / "evolvent", "validate", "--registry", HERE / "contracts"]
    worst = 0.0
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "event.json"
        for member, item, expected in EVENTS:
            write_event(path, member, item)
            command = peak_megabytes([*validate, "--event", "stock.listed", path], expected)
            generated = peak_megabytes([built / "bench-memory", path], expected)
            print(f"items like {item % 7:<8} validate {command:4.0f} MB   generated code {generated:4.0f} MB")
            worst = max(worst, command, generated)
    if worst > LIMIT_MEGABYTES:
        sys.exit(f"the limit is {LIMIT_MEGABYTES} MB")


if __name__ == "__main__":
    main()
