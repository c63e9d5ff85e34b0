"""The Python program. `programs.rs` describes its input and output."""

import dataclasses
import enum
import importlib
import json
import re
import sys
from collections.abc import Mapping
from types import ModuleType
from typing import Any


def refusal(error: Exception) -> str:
    pointer, rule = getattr(error, "pointer", None), getattr(error, "rule", None)
    if not isinstance(error, ValueError) or pointer is None:
        return f"!! {error!r}"
    return "!{} {}".format(re.sub("[\x00-\x1f\x7f-\x9f]", "?", pointer), rule)


def first_name(kind: type, module: ModuleType) -> str:
    """The name by which a program for the old side knows a class, so that both sides' views agree."""
    old = importlib.import_module(re.sub(r"^new\.", "old.", module.__name__))
    names = (name for name in sorted(vars(old)) if getattr(module, name, None) is kind)
    return next(names, kind.__name__)


def view(value: Any, module: ModuleType) -> str:
    """A value in the notation of Rust's `Debug`, which `views.rs` compares."""
    if isinstance(value, enum.Enum):
        return "None" if value.name == "ABSENT" and not value else view(value.value, module)
    if type(value).__name__ == "UnknownVariant":
        return "Unknown"
    if dataclasses.is_dataclass(value):
        fields = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
        fields["_extra"] = fields.pop("unknown_members", {})
        parts = ", ".join(f"{name}: {view(field, module)}" for name, field in fields.items())
        return f"class {first_name(type(value), module)}({{ {parts} }})"
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{json.dumps(name)}: {view(value[name], module)}" for name in sorted(value)) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(view(item, module) for item in value) + "]"
    return json.dumps(value, default=str)


def answer(path: str, reading: str, data: bytes) -> str:
    module_path, name = path.split(":")
    module = importlib.import_module(module_path.replace("/", "."))
    kind = getattr(module, name)
    try:
        if reading == "strict":
            event = kind.from_json_strict(data)
        else:
            event = kind.from_json(data) if reading == "tolerant" else kind.from_json_at(data, reading)
    except Exception as error:
        return refusal(error)
    try:
        written = event.to_json().decode()
    except Exception as error:
        written = refusal(error)
    return f"{view(event, module)}\t{written}"


for line in sys.stdin.buffer:
    path, reading, data = line.removesuffix(b"\n").split(b"\t", 2)
    sys.stdout.buffer.write(f"{answer(path.decode(), reading.decode(), data)}\n".encode(errors="replace"))
