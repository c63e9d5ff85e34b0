"""A Cargo workspace of the release's users: its examples and tests, with today's public crates under them.

It is always built as a whole, so that each dependency is compiled with one set of features.
"""

import re
import shutil
from functools import cache
from pathlib import Path

from trees import HERE, ROOT, cargo, empty_folder, released_command, released_tree, replace, run

PUBLIC_CRATES = {"evolvent": "runtime", "evolvent-codegen": "codegen", "evolvent-outbox": "outbox"}

# The files that the released `tests/generated` includes, and the options that give them.
AWKWARD_FILES = {
    "evolvent_events.rs": "",
    "first.rs": "--only parcel.evolved --pin parcel.evolved@1.0.0",
    "custom/options.rs": "--only invoice.* --removed --max-event-bytes 512 "
    "--replace-format ipv4=std::net::Ipv4Addr --replace-type money=crate::Cents",
}


@cache
def workspace() -> Path:
    folder = empty_folder("users")
    write_root(folder)
    shutil.copytree(released_tree() / "examples", folder / "examples")
    add_stored_shop(folder / "cases/stored-shop")
    add_stored_awkward(folder / "cases/stored-awkward")
    add_regenerated_awkward(folder / "cases/regenerated-awkward")
    add_outbox_program(folder / "cases/released-outbox", released_tree())
    add_outbox_program(folder / "cases/todays-outbox", ROOT)
    return folder


@cache
def built_programs() -> Path:
    """The tests are built too, or the features of their dependencies would differ from those of a test run."""
    return cargo(workspace(), "build", "--quiet", "--workspace", "--bins", "--tests")


def write_root(folder: Path) -> None:
    """A test that calls an internal crate gets the released one, so today's internal crates are free to change."""

    def dependency(line: re.Match[str]) -> str:
        name = line[1]
        path = ROOT / PUBLIC_CRATES[name] if name in PUBLIC_CRATES else released_tree() / line[2]
        return f"{name} = {{ path = '{path}' }}"

    manifest = (released_tree() / "Cargo.toml").read_text("utf-8")
    manifest = re.sub(r"(?m)^((?:default-)?members) = .*", r'\1 = ["examples/*", "cases/*"]', manifest)
    manifest = re.sub(r'(?m)^(evolvent\S*) = .* path = "(\w+)" }', dependency, manifest)
    (folder / "Cargo.toml").write_text(manifest, "utf-8")

    # Today's versions of the dependencies, and the released versions of those that today's tree has dropped.
    lock = (ROOT / "Cargo.lock").read_text("utf-8")
    released = (released_tree() / "Cargo.lock").read_text("utf-8").split("\n\n")[1:]
    dropped = [package for package in released if package.splitlines()[1] not in lock]
    (folder / "Cargo.lock").write_text("\n\n".join([lock, *dropped]), "utf-8")


def add_stored_shop(package: Path) -> None:
    shutil.copytree(released_tree() / "examples/shop", package)
    replace(package / "Cargo.toml", 'name = "shop"', f'name = "{package.name}"')
    replace(package / "tests/run.rs", "CARGO_BIN_EXE_shop", f"CARGO_BIN_EXE_{package.name}")
    store_generated_code(package, {"evolvent_events.rs": ""})


def add_stored_awkward(package: Path) -> None:
    add_awkward_tests(package)
    store_generated_code(package, AWKWARD_FILES)


def add_regenerated_awkward(package: Path) -> None:
    add_awkward_tests(package)
    shutil.copy2(HERE / "build_scripts/regenerated.rs", package / "build.rs")


def store_generated_code(package: Path, files: dict[str, str]) -> None:
    """Gives the package code that the released command wrote, in place of today's generator."""
    for name, options in files.items():
        out = package / "stored" / name
        out.parent.mkdir(parents=True, exist_ok=True)
        run(released_command(), "generate", "--out", out, *options.split(), cwd=package)
    shutil.copy2(HERE / "build_scripts/stored.rs", package / "build.rs")


def add_awkward_tests(package: Path) -> None:
    """The released `tests/generated`, less the seeded schemas, whose build script needs internal crates."""
    shutil.copytree(released_tree() / "tests/generated", package)
    shutil.rmtree(package / "build")
    (package / "Cargo.toml").write_text(
        f"""\
package = {{ name = "{package.name}", edition = "2024" }}

[dependencies]
bson.workspace = true
evolvent.workspace = true
serde = {{ workspace = true, features = ["derive"] }}
serde_json.workspace = true
serde_yaml.workspace = true

[build-dependencies]
evolvent-codegen.workspace = true
""",
        "utf-8",
    )
    library = package / "src/lib.rs"
    library.write_text(library.read_text("utf-8").partition("/// The outcome of writing an event.")[0], "utf-8")
    replace(library, 'evolvent::include_events!("random.rs");', "")
    replace(library, "use evolvent::{Error, Event, Reading};", "")
    # A new warning is no break.
    replace(library, "#![deny(warnings, clippy::pedantic)]", "")
    replace(
        package / "tests/it/main.rs",
        "mod agreement;",
        f"extern crate {package.name.replace('-', '_')} as generated_tests;",
    )


def add_outbox_program(package: Path, tree: Path) -> None:
    package.mkdir(parents=True)
    (package / "Cargo.toml").write_text(
        f"""\
package = {{ name = "{package.name}", edition = "2024" }}
bin = [{{ name = "{package.name}", path = '{HERE / "outbox.rs"}', test = false }}]

[dependencies]
evolvent-outbox = {{ path = '{tree / "outbox"}', features = ["postgres"] }}
sqlx.workspace = true
tokio = {{ workspace = true, features = ["macros", "rt"] }}
""",
        "utf-8",
    )
