"""Python's values, spelled as the options of a request."""
from __future__ import annotations

import numbers
import os
from datetime import timedelta
from typing import Any, Iterable, Mapping, SupportsFloat, Union

FilePath = Union[str, "os.PathLike[str]"]
Quantity = Union[str, SupportsFloat, timedelta]
"""A number in base units, or text such as "10ms" and "1%"."""
Value = Union[Quantity, "os.PathLike[str]", Iterable[Any]]
"""What a parameter can be set to. Text is an expression of the model language."""


def _plain(value: Any) -> Any:
    """The built-in counterpart of a number or an array of numpy or pandas."""
    return value.tolist() if hasattr(value, "tolist") else value


def _is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes))


def each(value: Any) -> list[Any]:
    """The items of a collection, or else the one value."""
    value = _plain(value)
    return list(value) if _is_collection(value) else [value]


def word(value: Any) -> str:
    """A single value, as one would type it."""
    value = _plain(value)
    if isinstance(value, (str, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, numbers.Integral):
        return str(value)
    if isinstance(value, timedelta):
        return f"{value.total_seconds()!r}s"
    if isinstance(value, SupportsFloat) and not _is_collection(value):
        return repr(float(value)).removesuffix(".0")
    raise TypeError(f"expected text, a number or a path, not {type(value).__name__}")


def expression(value: Any) -> str:
    """A value in the model language."""
    if isinstance(value, Mapping):
        return "[" + ", ".join(f"{word(key)}: {expression(item)}" for key, item in value.items()) + "]"
    if isinstance(value, os.PathLike):
        # The library would take a relative path from the model's folder, and Python's are from the working one.
        return os.path.abspath(word(value))
    if _is_collection(_plain(value)):
        return "[" + ", ".join(map(expression, each(value))) + "]"
    return word(value)


def _range(value: Any) -> str:
    ends = [*value[:1], *value[-1:]] if isinstance(value, range) else each(value)
    return ":".join("" if end is None else word(end) for end in ends)


def _list(value: Any) -> str:
    return ",".join(map(expression, each(value)))


def _bounds(value: Any) -> str:
    """Two numbers are the ends of a range. Words, and more than two numbers, are the values to choose among."""
    items = [] if isinstance(value, range) and value.step == 1 else each(value)
    has_words = any(isinstance(item, bool) or (isinstance(item, str) and item[:1].isalpha()) for item in items)
    return _list(value) if has_words or len(items) > 2 else _range(value)


# By an option's kind, how its value is spelled; and for those that take NAME=..., what follows the name.
_SPELLINGS = {"list": _list, "range": _range}
_NAMED_SPELLINGS = {"setting": expression, "axis": _list, "bounds": _bounds}


def option(value: Any, kind: str, repeats: bool) -> bool | str | list[str]:
    """`kind` and `repeats` are the option table's."""
    if kind == "flag":
        if _plain(value) not in (True, False):
            raise TypeError(f"expected True or False, not {value!r}")
        return bool(value)
    if kind in _NAMED_SPELLINGS and hasattr(value, "items"):
        return [f"{name}={_NAMED_SPELLINGS[kind](item)}" for name, item in value.items()]
    spell = _SPELLINGS.get(kind, word)
    return list(map(spell, each(value))) if repeats else spell(value)
