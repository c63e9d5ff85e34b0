"""Registries that the released command locked pass today's check, and are still held to their lock."""

import json
import shutil
from collections.abc import Callable
from pathlib import Path

from trees import HERE, Broken, empty_folder, released_command, released_tree, run, todays_command

RELEASED_REGISTRIES = [
    "bench/codec",
    "bench/envelopes",
    "examples/code-first",
    "examples/contracts-crate",
    "examples/derive",
    "examples/outbox",
    "examples/shop",
    "tests/derive",
    "tests/generated",
]


def tighten_payloads(registry: Path) -> None:
    for file in registry.glob("events/*/*.yaml"):
        file.write_text(file.read_text("utf-8").replace("\npayload:\n", "\npayload:\n  maxProperties: 99\n"), "utf-8")


def tighten_types(registry: Path) -> None:
    for file in registry.glob("types/*.yaml"):
        file.write_text(file.read_text("utf-8") + "maxProperties: 99\n", "utf-8")


def delete_events(registry: Path) -> None:
    for folder in registry.glob("events/*"):
        shutil.rmtree(folder)


def breaks_with_lock(command: Path, registry: Path) -> set[str]:
    done = run(command, "check", "--format", "json", cwd=registry, exits=1)
    errors = [finding for finding in json.loads(done.stdout)["findings"] if finding["level"] == "error"]
    return {
        " ".join(error.get(key, "") for key in ("rule", "event", "version"))
        for error in errors
        if error["rule"].startswith("published-")
    }


def edited(registry: Path, edit: Callable[[Path], None]) -> Path:
    copy = empty_folder(f"edited/{registry.name}/{edit.__name__}")
    shutil.copytree(registry, copy, dirs_exist_ok=True)
    edit(copy)
    return copy


def hold(name: str, source: Path) -> None:
    registry = empty_folder(f"registries/{name}")
    shutil.copytree(source, registry, dirs_exist_ok=True)
    run(released_command(), "lock", cwd=registry)
    edits = [tighten_payloads, delete_events, *([tighten_types] if (registry / "types").exists() else [])]
    expected = {edit: breaks_with_lock(released_command(), edited(registry, edit)) for edit in edits}

    def passes_until_edited() -> None:
        run(todays_command(), "check", cwd=registry)
        for edit, breaks in expected.items():
            if not breaks:
                raise ValueError(f"{edit.__name__} does not break the lock of {source}")
            if missed := breaks - breaks_with_lock(todays_command(), edited(registry, edit)):
                raise Broken(f"after {edit.__name__} in {name}, today's check misses {sorted(missed)}")

    passes_until_edited()
    # Today's `lock` may rewrite the file in a later format, which must protect as much.
    run(todays_command(), "lock", cwd=registry)
    passes_until_edited()


def check() -> str:
    hold("waivers", HERE / "registry")
    for folder in RELEASED_REGISTRIES:
        hold(folder.replace("/", "-"), released_tree() / folder / "contracts")
    return f"{len(RELEASED_REGISTRIES) + 1} locked registries pass, and fail once edited"
