"""The released command's subcommands, flags and the values that they take are all in today's help."""

import re
from collections.abc import Iterator
from pathlib import Path

from trees import ROOT, released_command, require_all, run, todays_command

# An entry of the help starts near the margin, and its description is indented further.
ENTRY = re.compile(r"(?m)^(?= {2,6}[-<\[])")
FLAG = re.compile(r" +(?:(-\w), )?(--[\w-]+)( <)?")


def offered(command: Path, *subcommand: str) -> Iterator[str]:
    name = " ".join(["evolvent", *subcommand])
    yield name
    text = run(command, *subcommand, "--help", cwd=ROOT).stdout
    positionals = 0
    for entry in ENTRY.split(text)[1:]:
        if flag := FLAG.match(entry):
            argument = flag[2]
            yield from (f"{name} {spelling}{' VALUE' if flag[3] else ''}" for spelling in flag.group(1, 2) if spelling)
        else:
            positionals += 1
            argument = f"ARGUMENT{positionals}"
            yield f"{name} {argument}"
        yield from (f"{name} {argument} {value}" for value in possible_values(entry))
    listed = text.partition("\nCommands:\n")[2].partition("\n\n")[0]
    for child in re.findall(r"(?m)^  (\S+)", listed):
        if child != "help":
            yield from offered(command, *subcommand, child)


def possible_values(entry: str) -> list[str]:
    if in_line := re.search(r"\[possible values: (.*?)\]", entry):
        return in_line[1].split(", ")
    return re.findall(r"(?m)^ +- ([^\s:]+)", entry)


def check() -> str:
    released = set(offered(released_command()))
    require_all(released, set(offered(todays_command())))
    return f"{len(released)} subcommands, arguments and values are still offered"
