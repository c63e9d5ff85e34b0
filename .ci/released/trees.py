"""The released sources and today's, and the command that each builds."""

import os
import shutil
import subprocess
from functools import cache
from pathlib import Path

COMMIT = "64b63aa"
HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
SCRATCH = ROOT / "target/released"


class Broken(Exception):
    """Something that worked with the release does not work with today's tree."""


def run(*command: str | Path, cwd: Path, exits: int = 0) -> subprocess.CompletedProcess[str]:
    """Runs a program and captures its output. It must exit with the code `exits`."""
    done = subprocess.run(
        command, cwd=cwd, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", check=False
    )
    if done.returncode != exits:
        line = " ".join(map(str, command))
        raise Broken(f"`{line}` in {cwd} exited with {done.returncode}, not {exits}:\n{done.stdout}{done.stderr}")
    return done


def cargo(workspace: Path, *arguments: str) -> Path:
    """Runs Cargo and gives the folder of its programs. Only those are kept apart: compiled dependencies are shared."""
    programs = SCRATCH / "programs" / workspace.name
    folders = {"CARGO_BUILD_BUILD_DIR": str(ROOT / "target"), "CARGO_TARGET_DIR": str(programs)}
    if subprocess.run(["cargo", *arguments], cwd=workspace, env=os.environ | folders, check=False).returncode:
        raise Broken(f"`cargo {' '.join(arguments)}` failed in {workspace}")
    return programs / "debug"


def empty_folder(name: str) -> Path:
    folder = SCRATCH / name
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    return folder


def replace(file: Path, old: str, new: str) -> None:
    text = file.read_text("utf-8")
    if old not in text:
        raise ValueError(f"{file} lacks {old!r}")
    file.write_text(text.replace(old, new, 1), "utf-8")


@cache
def released_tree() -> Path:
    """The files have the commit's time, so Cargo compiles them only once."""
    tree = empty_folder(COMMIT)
    run("git", "archive", "--output", SCRATCH / "released.tar", COMMIT, cwd=ROOT)
    run("tar", "-xf", SCRATCH / "released.tar", cwd=tree)
    # With equal versions Cargo would take the released crates' build output for today's, and the other way round.
    replace(tree / "Cargo.toml", '\nversion = "0.1.0"', '\nversion = "0.1.0+released"')
    # Cargo would otherwise give these crates today's workspace, which lies above them, once it has loaded that.
    for crate in ("macros", "outbox", "registry", "runtime", "schema"):
        replace(tree / crate / "Cargo.toml", "[package]\n", '[package]\nworkspace = ".."\n')
    return tree


@cache
def released_command() -> Path:
    return cargo(released_tree(), "build", "--quiet", "-p", "evolvent-cli") / "evolvent"


@cache
def todays_command() -> Path:
    return cargo(ROOT, "build", "--quiet", "--locked", "-p", "evolvent-cli") / "evolvent"


def require_all(released: set[str], todays: set[str]) -> None:
    """Today's tree may have more than the release had, and never less."""
    if not released:
        raise ValueError("nothing of the release was found to compare with")
    if gone := sorted(released - todays):
        raise Broken("these are gone:\n  " + "\n  ".join(gone))
