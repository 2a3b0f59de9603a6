"""liborrery, through ctypes. It gives up the interpreter's lock during each call, so other threads go on."""
from __future__ import annotations

import ctypes
import json
import os
from pathlib import Path
from typing import Any, Callable, Mapping

Progress = Callable[[float], object]
"""Is told the share of the work that is done, from 0 to 1."""

OPERATION_DONE = 0
SLICE_SECONDS = 0.05  # Python handles Ctrl-C only between two slices

try:
    _library = ctypes.CDLL(str(Path(__file__).with_name("liborrery.so")))
except OSError as error:
    raise ImportError(f"Orrery's library does not load: {error}. Build it and import the package from build/python, "
                      "or install it with pip; it uses the system's Expat, Jansson, zlib, minizip, Graphviz "
                      "and libpcap") from error


def _function(name: str, result: Any, *arguments: Any) -> Any:
    return ctypes.CFUNCTYPE(result, *arguments)((name, _library))


_version = _function("orr_version", ctypes.c_char_p)
_begin = _function("orr_operation_begin", ctypes.c_void_p, ctypes.c_char_p, ctypes.c_uint)
_advance = _function("orr_operation_advance", ctypes.c_int, ctypes.c_void_p, ctypes.c_double)
_progress = _function("orr_operation_progress", ctypes.c_double, ctypes.c_void_p)
_cancel = _function("orr_operation_cancel", None, ctypes.c_void_p)
_answer = _function("orr_operation_answer", ctypes.c_void_p, ctypes.c_void_p)
_free = _function("orr_operation_free", None, ctypes.c_void_p)
_free_answer = _function("orr_answer_free", None, ctypes.c_void_p)

VERSION: str = _version().decode()


def request(request: Mapping[str, Any], *, progress: Progress | None = None) -> dict[str, Any]:
    """Gives the raw answer to a raw request, as `orrery request` does. Mistakes are in the answer, and are not raised.

    An exception, from Ctrl-C or from `progress`, stops the work and discards unfinished files.
    """
    operation = _begin(json.dumps(dict(request), default=os.fspath).encode(), 0)
    text = None
    try:
        while _advance(operation, SLICE_SECONDS) != OPERATION_DONE:
            if progress:
                progress(_progress(operation))
        if progress:
            progress(1.0)
        text = _answer(operation)
        answer: dict[str, Any] = json.loads(ctypes.string_at(text))
        return answer
    finally:
        _cancel(operation)
        _free(operation)
        _free_answer(text)
