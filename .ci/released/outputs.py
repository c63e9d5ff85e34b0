"""Given the same work, today's command keeps each exit code, each JSON key with its type, and the site's addresses."""

import json
import re
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from trees import HERE, empty_folder, released_command, released_tree, replace, require_all, run, todays_command

# Under these keys stand a user's own events and schemas, whose keys are not the command's.
USERS_DATA = re.compile(r"(\w+_)?counterexample|examples|payload")

# The folder to run in, the exit code and the arguments. Later lines see the files that earlier ones wrote.
RUNS = [
    ("shop", 0, "check"),
    ("waivers", 0, "check"),
    ("faulty", 1, "check"),
    ("faulty", 1, "lock"),
    ("shop", 0, "diff order.placed@1.0.0 order.placed@1.1.0"),
    ("shop", 1, "diff order.placed@1.1.0 order.placed@2.0.0"),
    ("waivers", 1, "diff door.opened@1.0.0 door.opened@1.1.0"),
    ("waivers", 1, "lock --check"),
    ("waivers", 0, "lock"),
    ("shop", 0, "explain"),
    ("shop", 0, "explain required-added"),
    ("shop", 0, "explain past-tense"),
    ("shop", 0, "list"),
    ("shop", 0, "show order.placed"),
    ("shop", 0, "show order.placed@1.1.0"),
    ("waivers", 0, "show door.opened@1.1.0"),
    ("shop", 1, "generate --out events.rs --check"),
    ("shop", 0, "generate --out events.rs"),
    ("shop", 0, "docs --out ../site"),
    ("shop", 0, "docs --write-templates ../theme"),
    ("shop", 0, "docs --out ../themed --templates ../released-theme"),
    ("shop", 0, "validate ../valid.ndjson"),
    ("shop", 1, "validate ../mixed.ndjson"),
    ("shop", 0, "convert --to oec ../valid.ndjson"),
    ("shop", 1, "convert --to mega ../mixed.ndjson"),
    ("shop", 0, "export json-schema --out ../schemas"),
    ("shop", 0, "export asyncapi --out ../asyncapi.json"),
    ("shop", 0, "export otc --out ../otc --keep-names --event order.cancelled"),
    ("shop", 0, "new order.returned"),
    ("shop", 0, "bump order.placed major"),
    ("shop", 0, "lock"),
    (".", 0, "init --no-cargo --registry fresh"),
    (".", 0, "import json-schema schemas --registry from-schemas"),
    (".", 0, "import asyncapi asyncapi.json --registry from-asyncapi"),
]


def keys(value: object, path: str) -> Iterator[str]:
    """Each path into the value with the JSON type found there. The items of an array share one path."""
    if value is None:
        return
    yield f"{path} ({type(value).__name__})"
    if isinstance(value, list):
        for item in value:
            yield from keys(item, f"{path}[]")
    elif isinstance(value, dict):
        for key, member in value.items():
            yield f"{path}.{key}"
            if not USERS_DATA.fullmatch(key):
                yield from keys(member, f"{path}.{key}")


def inputs() -> Path:
    folder = empty_folder("outputs/inputs")
    shop = shutil.copytree(released_tree() / "examples/shop/contracts", folder / "shop")
    shutil.copytree(HERE / "registry", folder / "waivers")
    faulty = shutil.copytree(HERE / "registry", folder / "faulty")
    replace(faulty / "events/door.opened/1.1.0.yaml", "rule: required-added", "rule: required-removed")
    run(released_command(), "docs", "--write-templates", "released-theme", cwd=folder)

    valid = run(released_command(), "sample", "order.placed@1", "-n3", "--envelope", "cloudevents", cwd=shop).stdout
    invalid = valid.replace('"total"', '"sum"') + valid.replace("order.placed", "order.plaecd") + "{not JSON}\n"
    (folder / "valid.ndjson").write_text(valid, "utf-8")
    (folder / "mixed.ndjson").write_text(valid + invalid, "utf-8")
    return folder


def printed_keys(command: Path, folder: Path) -> Iterator[str]:
    for registry, exits, arguments in RUNS:
        done = run(command, *arguments.split(), "--format", "json", cwd=folder / registry, exits=exits)
        report = done.stderr if arguments.startswith("convert") else done.stdout
        yield from keys(json.loads(report), f"{registry}: {arguments}: ")


def preview_keys(command: Path, registry: Path) -> Iterator[str]:
    arguments = ["docs", "--serve", "--port", "0", "--format", "json"]
    with subprocess.Popen(
        [command, *arguments], cwd=registry, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as server:
        printed = b""
        try:
            for line in server.stdout or []:
                printed += line
                if line.rstrip().endswith(b"}") and not line.startswith(b" "):
                    break
        finally:
            server.terminate()
    return keys(json.loads(printed), "docs --serve: ")


def site_addresses(site: Path) -> Iterator[str]:
    yield from keys(json.loads((site / "index.json").read_bytes()), "index.json: ")
    for file in [*site.rglob("*.html"), *site.rglob("*.schema.json")]:
        address = f"site: {file.relative_to(site)}"
        yield address
        yield from (f"{address}#{anchor}" for anchor in re.findall(r'\bid="(field\.[^"]*)"', file.read_text("utf-8")))


def observed(command: Path, source: Path, name: str) -> set[str]:
    folder = shutil.copytree(source, empty_folder(f"outputs/{name}"), dirs_exist_ok=True)
    return {*preview_keys(command, folder / "shop"), *printed_keys(command, folder), *site_addresses(folder / "site")}


def check() -> str:
    source = inputs()
    released = observed(released_command(), source, "released")
    require_all(released, observed(todays_command(), source, "today"))
    return f"{len(released)} keys, types and addresses from {len(RUNS) + 1} runs are still there"
