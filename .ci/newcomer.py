"""Follows the README, and then `init`, in new crates that depend on this repository's last commit by a git URL."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
README = (ROOT / "README.md").read_text("utf-8")
BLOCKS: list[str] = re.findall(r"```\w+\n(.*?)```", README, re.S)
ENVIRONMENT = {
    **os.environ,
    "REPO": ROOT.as_uri(),
    "CARGO_TARGET_DIR": str(ROOT / "target/newcomer"),
    "CARGO_TERM_COLOR": "never",
}
BOTH_MAJORS = """
#[allow(deprecated)]
#[test]
fn both_majors_work() {
    let old = OrderPlaced::new(Uuid::nil(), 5).to_json().unwrap();
    let new = events::order_placed::v2::OrderPlaced::new(Uuid::nil(), 5, "EUR").to_json().unwrap();
    assert!(events::order_placed::v2::OrderPlaced::from_json(&new).is_ok());
    assert!(events::order_placed::v2::OrderPlaced::from_json(&old).is_err());
}
"""
MISSING_STEP = """
fn newest(event: events::order_placed::AnyVersion) { let _ = event.into_latest(&()); }
"""


def run(crate: Path, command: str, *expected: str, succeeds: bool = True) -> str:
    done = subprocess.run(
        ["bash", "-ec", command],
        cwd=crate,
        env=ENVIRONMENT,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    missing = [text for text in expected if text not in done.stdout]
    assert (done.returncode == 0) == succeeds and not missing, f"{command}: lacks {missing}\n{done.stdout}"
    return done.stdout


def write_readme_files(crate: Path) -> None:
    for block in BLOCKS:
        if named := re.match(r"(?:#|//) (\S+\.(?:yaml|rs))\n", block):
            path = crate / named[1]
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(block[named.end() :], "utf-8")


def follow(crate: Path) -> None:
    run(crate, "cargo init --name newcomer --vcs none")
    run(crate, next(block for block in BLOCKS if block.startswith("cargo add")))
    write_readme_files(crate)
    assert "warning" not in run(crate, "cargo run", "1999 cents")
    (crate / "notes.txt").write_text("Nothing outside the registry rebuilds.")
    assert "Compiling" not in run(crate, "cargo build")

    versions = crate / "contracts/events/order.placed"
    first = (versions / "1.0.0.yaml").read_text()
    breaking = (
        first.replace("total]", "total, currency]")
        .replace("examples:", "    currency: {type: string}\nexamples:")
        .replace("1999}", "1999, currency: EUR}")
    )
    (versions / "1.1.0.yaml").write_text(breaking.replace("1.0.0", "1.1.0"))
    shown = next(block for block in BLOCKS if "error[required-added]" in block)
    run(crate, "cargo build", *(line.strip() for line in shown.splitlines()), succeeds=False)

    (versions / "1.1.0.yaml").unlink()
    (versions / "2.0.0.yaml").write_text(breaking.replace("1.0.0", "2.0.0"))
    first += "status: deprecated\ndeprecation: {notice: Totals need a currency., successor: 2.0.0}\n"
    (versions / "1.0.0.yaml").write_text(first)
    with (crate / "src/main.rs").open("a") as main:
        main.write(BOTH_MAJORS)
    run(crate, "cargo test", "1 passed", "Totals need a currency.")

    program = (crate / "src/main.rs").read_text()
    (crate / "src/main.rs").write_text(program + MISSING_STEP)
    run(crate, "cargo build", "the upgrade from", "v2::OrderPlaced` is missing", succeeds=False)
    (crate / "src/main.rs").write_text(program)

    subprocess.run([ROOT / "target/debug/evolvent", "lock"], cwd=crate, check=True)
    (versions / "1.0.0.yaml").write_text(first.replace("maxLength: 32", "maxLength: 64"))
    run(crate, "cargo build", "published", "1.0.0.yaml", succeeds=False)
    (versions / "1.0.0.yaml").write_text(first.replace("In cents.", "In cents, with tax."))
    run(crate, "cargo build", "Compiling newcomer")
    assert "Compiling" not in run(crate, "cargo build")


def start_with_the_command(folder: Path) -> None:
    run(folder, 'cargo install evolvent-cli --git "$REPO" --locked --debug --root tools')
    run(folder, "cargo new starter --vcs none")
    crate = folder / "starter"
    line = re.search(r"add this line to src/main.rs: (.*)", run(crate, "../tools/bin/evolvent init"))
    assert line, "init printed no line to add"
    assert f'git = "{ROOT.as_uri()}", rev = "' in (crate / "Cargo.toml").read_text()
    with (crate / "src/main.rs").open("a") as main:
        main.write(f"{line[1]}\n")
    run(crate, "cargo run", "Hello, world!")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        follow(Path(folder))
    with tempfile.TemporaryDirectory() as folder:
        start_with_the_command(Path(folder))
    print("the README's steps and `evolvent init` work in a new crate")
