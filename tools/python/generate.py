#!/usr/bin/env python3
"""Writes a typed function for each command, from the library's option table.

    PYTHONPATH=build/python tools/python/generate.py [FILE]
"""
from __future__ import annotations

import importlib.util
import keyword
import os
import re
import sys
import textwrap
from pathlib import Path
from typing import Any, Mapping, NamedTuple

Entry = Mapping[str, Any]

# Any other command gives a plain Answer.
ANSWERS = {"run": "Result", "analyze": "Analysis", "size": "Sizing", "optimize": "Optimum",
           "sweep": "Sweep", "compare": "Comparison",
           "dot": "Picture", "plot": "Picture", "report": "Report", "commands": "Table", "failures": "Table",
           "fit": "Table", "generate": "Table", "peaks": "Table", "stars": "Table", "upgrade": "Table",
           "film": "Table", "topology": "Table", "weights": "Table"}
TYPES = {"flag": "bool", "text": "str", "path": "FilePath", "whole": "SupportsIndex", "quantity": "Quantity",
         "list": "Quantity | Iterable[Quantity]", "range": "str | Iterable[Quantity | None]",
         "setting": "Mapping[str, Value] | str | Iterable[str]", "axis": "Mapping[str, Value] | str | Iterable[str]",
         "bounds": "Mapping[str, str | Iterable[Quantity]] | str | Iterable[str]"}
USAGES = {"setting": "{NAME: value}", "axis": "{NAME: [a, b, c]}", "bounds": "{NAME: (low, high)}",
          "range": "(first, last)"}

HEAD = '''"""A function for each command. tools/python/generate.py writes this file from the library's option table."""
from __future__ import annotations

from typing import Iterable, Literal, Mapping, SupportsIndex

from ._answers import Answer, Picture, Report
from ._calls import call
from ._library import Progress
from ._results import Analysis, Comparison, Optimum, Result, Sizing, Sweep, Table
from ._spelling import FilePath, Quantity, Value
'''


class Parameter(NamedTuple):
    name: str
    declaration: str
    doc: str


def python_name(name: str) -> str:
    name = name.lower().replace("-", "_")
    return name + "_" if keyword.iskeyword(name) else name


def in_python_terms(text: str) -> str:
    text = re.sub(r"(?<![\w-])--([a-z][a-z-]*)", lambda flag: f"`{python_name(flag[1])}`", text)
    text = re.sub(r"(?<![\w-])-o\b", "`output`", text)
    text = text.replace("Ctrl-C prints the results so far.", "").replace("The status is 3", "`reached` is false")
    return text.replace("\\", "\\\\").strip()


def wrapped(text: str, indent: int, hang: int = 0) -> list[str]:
    return textwrap.wrap(text, 120, initial_indent=" " * indent, subsequent_indent=" " * (indent + hang),
                         break_on_hyphens=False)


def type_of(option: Entry) -> str:
    kind = option["kind"]
    one = f"Literal[{', '.join(map(repr, option['choices']))}]" if kind == "choice" else TYPES[kind]
    if option["name"] == "results":
        return f"{one} | Result"
    if option["placeholder"] in ("COLUMN", "[GLOB=]N"):
        one += " | int"
    return f"{one} | Iterable[{one}]" if option["repeats"] and "Iterable" not in one else one


def doc_of(option: Entry, answer: str) -> str:
    doc = in_python_terms(option["doc"])
    if option["name"] == "quiet":
        return "issue no warnings; they stay in the answer"
    if option["name"] == "output" and answer in ("Picture", "Report"):
        return re.sub(r" \(default.*", "", doc) + " (default: no file)"
    if option["kind"] in USAGES:
        return f"{USAGES[option['kind']]}, or text: {doc}"
    if doc.startswith("or "):  # it goes on from the placeholder
        doc = f"{option['placeholder']} {doc}"
    return doc + (" (one or a list)" if option["repeats"] else "")


def keywords_of(command: Entry, answer: str) -> list[Parameter]:
    keywords = []
    for option in command["options"]:
        name = python_name(option["name"])
        rest = "bool = False" if option["kind"] == "flag" else f"{type_of(option)} | None = None"
        keywords.append(Parameter(name, f"{name}: {rest}", doc_of(option, answer)))
    if answer != "Picture" and any(option["name"] == "log-axis" for option in command["options"]):
        keywords.append(Parameter("plot", "plot: bool = False", "give the answer a `picture`, and write no file"))
    return [*keywords, Parameter("progress", "progress: Progress | None = None", "is told the share that is done")]


def argument_of(argument: Entry) -> Parameter:
    name = python_name(argument["name"])
    kind = "str" if name in ("kind", "name") else "FilePath"
    if argument["repeats"]:
        name = "matrices" if name == "matrix" else f"{name}s"
        return Parameter(f"*{name}", f"*{name}: {kind}", "")
    declaration = f"{name}: {kind}" + (" | None = None" if argument["optional"] else "")
    return Parameter(name, declaration, "a path, or XML text" if name == "model" else "")


def function_of(command: Entry) -> str:
    name, answer = command["name"], ANSWERS.get(command["name"], "Answer")
    arguments, keywords = list(map(argument_of, command["arguments"])), keywords_of(command, answer)
    star = [] if any(argument.name.startswith("*") for argument in arguments) else ["*"]
    declarations = [*(a.declaration for a in arguments), *star, *(k.declaration for k in keywords)]
    summary = command["summary"]
    lines = [f"def {python_name(name)}(", *(line for d in declarations for line in wrapped(d + ",", 4, 4)),
             f") -> {answer}:", *wrapped(f'"""{summary[0].upper()}{summary[1:]}.', 4), ""]
    if command["details"]:
        lines += [*wrapped(in_python_terms(command["details"]), 4), ""]
    lines.append("    Args:")
    for parameter in arguments + keywords:
        lines += wrapped(f"{parameter.name}: {parameter.doc}", 8, 4) if parameter.doc else []
    given = ", ".join(argument.name for argument in arguments)
    return "\n".join([*lines, '    """', f"    return call({name!r}, {answer}, [{given}], locals())", ""])


def read_table() -> list[Entry]:
    """Through the package's lowest module alone, so that it works whatever state the generated one is in."""
    package = next(filter(Path.is_dir, (Path(folder, "orrery") for folder in os.environ["PYTHONPATH"].split(":"))))
    spec = importlib.util.spec_from_file_location("library", package / "_library.py")
    assert spec and spec.loader
    library = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(library)
    return [c for c in library.request({"command": "commands"})["result"]["commands"] if c["name"] != "request"]


def main() -> None:
    if "PYTHONPATH" not in os.environ:
        sys.exit(__doc__)
    path = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name("orrery") / "_commands.py"
    commands = read_table()
    names = ", ".join(repr(python_name(command["name"])) for command in commands)
    exports = "\n".join(["__all__ = [", *wrapped(names, 4), "]", ""])
    path.write_text("\n\n".join([f"{HEAD}\n{exports}", *map(function_of, commands)]), encoding="utf-8")


if __name__ == "__main__":
    main()
