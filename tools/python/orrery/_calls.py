"""From a function's arguments to a request, and from its answer to an object, to warnings or to an exception."""
from __future__ import annotations

import base64
import functools
import json
import re
import sys
import warnings
from pathlib import Path
from typing import Any, Mapping, Sequence, TypeVar

from . import _spelling
from ._answers import Answer, Document, Picture, Report, Status, format_of
from ._diagnostics import Diagnostic, ModelError, ModelWarning, NotReachedWarning, UsageError
from ._library import request
from ._results import Plotted

AnswerType = TypeVar("AnswerType", bound=Answer)

CALLER = 4  # frames from _tell() up to the user's line

# What stays in memory has a name all the same. These hide no file that a user would have.
MODEL_TEXT, RESULTS_TEXT = "<model>", "<results>"
PICTURE_FORMATS = ("svg", "png", "pdf")


def _is_xml(argument: object) -> bool:
    return isinstance(argument, str) and argument.lstrip("\ufeff \t\r\n").startswith("<")


def _without_blank_start(xml: str) -> str:
    """Nothing may come before an XML declaration, but a string in triple quotes often starts with a line break."""
    return re.sub(r"^\ufeff?(\s*)(<\?xml\s[^>]*>)", r"\2\1", xml)


def _as_file(result: Answer) -> str:
    return json.dumps(json.loads(json.dumps(result.data), parse_constant=lambda infinity: None))


@functools.cache
def _option_table() -> dict[str, list[dict[str, Any]]]:
    return {command["name"]: command["options"] for command in request({"command": "commands"})["result"]["commands"]}


def _request_of(command: str, arguments: Sequence[Any], keywords: Mapping[str, Any]) -> dict[str, Any]:
    files, options = {}, {}
    words = [_spelling.word(argument) for argument in arguments if argument is not None]
    if "model" in keywords and _is_xml(keywords["model"]):
        files[MODEL_TEXT], words[0] = _without_blank_start(words[0]), MODEL_TEXT
    given = {keyword.rstrip("_").replace("_", "-"): (keyword, value) for keyword, value in keywords.items()}
    for option in _option_table()[command]:
        keyword, value = given.get(option["name"], ("", None))
        if keyword == "results" and isinstance(value, Answer):
            files[RESULTS_TEXT], value = _as_file(value), RESULTS_TEXT
        try:
            if value is not None:
                options[option["name"]] = _spelling.option(value, option["kind"], option["repeats"])
        except TypeError as error:
            raise TypeError(f"{keyword}: {error}") from None
    return {"command": command, "arguments": words, "options": options, "files": files or None, "overlay": True,
            "spelling": "keywords", "table": True, "infinities": True}


def _inline_output(kind: type[Answer], keywords: Mapping[str, Any]) -> str | None:
    """The name of a picture or a page that is wanted, but not as a file."""
    output = keywords.get("output")
    if output is not None:
        if keywords.get("plot") and format_of(output) not in PICTURE_FORMATS:
            raise ValueError("a run gives a plot or a file of results, not both; leave out output, or name a picture")
        return None
    if kind is Report:
        return "report.html"
    wants_plot = any(keywords.get(keyword) for keyword in ("plot", "title", "log_axis"))
    return "picture.svg" if kind is Picture or wants_plot else None


def _content(answer: Mapping[str, Any], output: str, is_inline: bool) -> bytes:
    if not is_inline:
        return Path(output).read_bytes() if Path(output).is_file() else (answer["text"] or "").encode()
    content = answer["files"][output]
    return content.encode() if isinstance(content, str) else base64.b64decode(content["base64"])


def _tell(command: str, answer: Answer, log: str | None, quiet: bool) -> None:
    if not quiet:
        sys.stderr.write(log or "")
        for warning in answer.warnings:
            warnings.warn(str(warning).replace("warning: ", "", 1), ModelWarning, CALLER)
    if not answer.reached:
        warnings.warn(f"{command} did not reach its goal; print its answer to see how near it came",
                      NotReachedWarning, CALLER)


def call(command: str, kind: type[AnswerType], arguments: Sequence[Any], keywords: Mapping[str, Any]) -> AnswerType:
    """`keywords` has all of the function's parameters, by name."""
    asked = _request_of(command, arguments, keywords)
    options = asked["options"]
    quiet = options.pop("quiet", False)  # the library would drop the warnings, which stay on the answer
    inline = _inline_output(kind, keywords)
    if inline:
        options["output"], asked["inline"] = inline, True
    answer = request(asked, progress=keywords["progress"])
    if answer["status"] not in (Status.DONE, Status.NOT_REACHED):
        error = UsageError if answer["status"] == Status.USAGE else ModelError
        raise error(map(Diagnostic.from_json, answer["diagnostics"]))
    made = kind(answer)
    output = options.get("output", "")
    if isinstance(made, Plotted) and format_of(output) in PICTURE_FORMATS:
        made.picture = Picture({})
    document = made.picture if isinstance(made, Plotted) else made
    if isinstance(document, Document):
        document.content, document.format = _content(answer, output, bool(inline)), format_of(output) or "dot"
    _tell(command, made, answer["log"], quiet)
    return made
