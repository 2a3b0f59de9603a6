"""Errors and warnings, as data."""
from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import Any, Iterable, Mapping


@dataclass(frozen=True)
class Diagnostic:
    """One message of the library. What it does not know of the place is None."""

    severity: str
    code: str
    message: str
    file: str | None = None
    line: int | None = None
    column: int | None = None
    option: str | None = None
    block: str | None = None
    suggestion: str | None = None
    text: str = field(default="", repr=False)  # the whole line, with its place

    @classmethod
    def from_json(cls, members: Mapping[str, Any]) -> Diagnostic:
        return cls(**{member.name: members[member.name] for member in fields(cls)})

    def __str__(self) -> str:
        return self.text


class ModelError(Exception):
    """A mistake in a model, in a file that it reads, or in a call. `diagnostics` has every error and warning."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class UsageError(ModelError):
    """An argument that the command cannot take, whatever the model."""


class ModelWarning(UserWarning):
    """There is an answer, but with a caveat."""


class NotReachedWarning(ModelWarning):
    """The command ended without reaching its goal or its precision."""
