#!/usr/bin/env python3
"""Times `evolvent validate` beside a loop over the jsonschema crate: bench/envelopes/validate.py [LINES]"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
import uuid
from pathlib import Path
from typing import Any, NamedTuple

HERE = Path(__file__).resolve().parent
RELEASE = HERE.parents[1] / "target" / "release"
ROUNDS = 3


class Cost(NamedTuple):
    cpu_seconds: float
    wall_seconds: float
    megabytes: float


def order(rng: random.Random, is_valid: bool) -> dict[str, Any]:
    def money() -> dict[str, Any]:
        return {"amount": rng.randrange(100_000), "currency": rng.choice(["EUR", "GBP", "USD"])}

    lines = [
        {"sku": f"MUG-{rng.randrange(10_000):04}", "quantity": rng.randint(1, 9) * is_valid, "unit_price": money()}
        for _ in range(rng.randint(1, 3))
    ]
    coupon = {"coupon": "WINTER10"} if rng.random() < 0.3 else {}
    identity = str(uuid.UUID(int=rng.getrandbits(128), version=4))
    return {"order_id": identity, "placed_at": "2026-03-01T09:30:00.120Z", **coupon, "lines": lines, "total": money()}


def cloudevent(data: dict[str, Any]) -> dict[str, Any]:
    return {
        "specversion": "1.0",
        "id": data["order_id"],
        "source": "/shop/checkout",
        "type": "com.example.order.placed.v1",
        "time": data["placed_at"],
        "dataversion": "1.0.0",
        "datacontenttype": "application/json",
        "data": data,
    }


def write_lines(path: Path, thousands: int, has_envelope: bool) -> None:
    """One line in each thousand is invalid."""
    rng = random.Random(6)
    orders = [order(rng, is_valid=index > 0) for index in range(1000)]
    events = map(cloudevent, orders) if has_envelope else orders
    block = "".join(json.dumps(event, separators=(",", ":")) + "\n" for event in events)
    with path.open("w") as out:
        for _ in range(thousands):
            out.write(block)


def measure(command: list[str | Path], expected: str) -> Cost:
    """The peak memory is an upper bound: a child starts out with that of this script."""
    started = time.monotonic()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        assert child.stdout is not None
        output = child.stdout.read()
        _, _, usage = os.wait4(child.pid, 0)
    if expected not in output:
        sys.exit(f"{command[0]} did not count {expected}: {output[-300:]}")
    return Cost(usage.ru_utime + usage.ru_stime, time.monotonic() - started, usage.ru_maxrss / 1024)


def race(path: Path, thousands: int, has_envelope: bool) -> None:
    write_lines(path, thousands, has_envelope)
    bare = [] if has_envelope else ["--event", "order.placed@1.0.0"]
    contract = HERE / "contracts/events/order.placed/1.0.0.yaml"
    commands: dict[str, list[str | Path]] = {
        "evolvent validate": [RELEASE / "evolvent", "validate", "--registry", HERE / "contracts", *bare, path],
        "jsonschema loop": [RELEASE / "jsonschema-loop", contract, path, *(["data"] if has_envelope else [])],
    }
    expected = f"{thousands * 999} valid, {thousands} invalid"
    rounds = [[measure(command, expected) for command in commands.values()] for _ in range(ROUNDS)]
    best = [min(costs) for costs in zip(*rounds, strict=True)]
    kind = "CloudEvents" if has_envelope else "bare payloads"
    print(f"{thousands * 1000:,} {kind} ({path.stat().st_size / 1e6:.0f} MB)")
    for name, cost in zip(commands, best, strict=True):
        ratio = cost.cpu_seconds / best[0].cpu_seconds
        cpu = f"{cost.cpu_seconds:6.2f} s CPU {ratio:5.2f}x"
        print(f"  {name:<20} {cpu} {cost.wall_seconds:6.2f} s wall {cost.megabytes:6.1f} MB")


def main() -> None:
    thousands = int(sys.argv[1]) // 1000 if len(sys.argv) > 1 else 1000
    for package in ["evolvent-cli", "envelopes-bench"]:
        subprocess.run(["cargo", "build", "--quiet", "--release", "-p", package], cwd=HERE, check=True)
    with tempfile.TemporaryDirectory() as folder:
        for has_envelope in [True, False]:
            race(Path(folder) / "events.ndjson", thousands, has_envelope)


if __name__ == "__main__":
    main()
