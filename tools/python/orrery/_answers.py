"""What every command gives back, and the answers that are pictures and pages."""
from __future__ import annotations

from enum import IntEnum
from pathlib import Path
from typing import Any, Mapping

from . import _display
from ._diagnostics import Diagnostic
from ._spelling import FilePath


class Status(IntEnum):
    DONE = 0
    FAILED = 1
    USAGE = 2
    NOT_REACHED = 3


def format_of(path: FilePath) -> str:
    ending = Path(path).suffix[1:].lower()
    return "html" if ending == "htm" else ending


class Answer:
    """The outcome of a command. It prints as the command line does.

    Attributes:
        text: what the command line prints.
        data: what it prints as JSON, or None.
        warnings: the diagnostics that came with it.
        reached: false if a goal or a precision was missed.
    """

    def __init__(self, answer: Mapping[str, Any]) -> None:
        self.text: str = answer.get("text") or ""
        self.data: Any = answer.get("result")
        self.warnings = tuple(map(Diagnostic.from_json, answer.get("diagnostics", ())))
        self.reached: bool = answer.get("status") != Status.NOT_REACHED

    def __repr__(self) -> str:
        return self.text.rstrip("\n")

    def _repr_html_(self) -> str | None:
        return _display.preformatted(repr(self))


class Document(Answer):
    """A file's worth of `content`, in the `format` that its name would end in."""

    content = b""
    format = ""

    def save(self, path: FilePath) -> Path:
        """Writes the content to a file, whose name must fit the format."""
        file = Path(path)
        if format_of(file) != self.format:
            raise ValueError(f"this is {self.format.upper()}, so name the file *.{self.format}; "
                             f"for another format, give output={file.name!r} to the command")
        file.write_bytes(self.content)
        return file

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self.content):,} bytes of {self.format.upper()}; save() writes a file>"


class Picture(Document):
    """A diagram or a plot. A notebook shows it, if it is SVG or PNG."""

    def _repr_svg_(self) -> str | None:
        return self.content.decode() if self.format == "svg" else None

    def _repr_png_(self) -> bytes | None:
        return self.content if self.format == "png" else None

    def _repr_html_(self) -> str | None:
        media_type = {"svg": "image/svg+xml", "png": "image/png"}.get(self.format)
        return _display.image(self.content, media_type) if media_type else None


class Report(Document):
    """A self-contained HTML page. A notebook shows it in a frame."""

    def _repr_html_(self) -> str:
        return _display.frame(self.content.decode())
