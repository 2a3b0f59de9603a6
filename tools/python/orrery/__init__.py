"""Orrery answers block diagrams of queues and networks, by simulation and by theory.

    result = orrery.run(orrery.EXAMPLES / "universes/mm1.xml", set={"load": 0.5}, stop="1e5s")
    result["desk.wait"].value, result["desk.wait"].ci95

Each command of the program is a function, and each long option a keyword. A model is a path or XML text.
"""
from pathlib import Path as _Path

from . import _commands, _library
from ._answers import Answer, Picture, Report
from ._commands import *  # noqa: F401, F403
from ._diagnostics import Diagnostic, ModelError, ModelWarning, NotReachedWarning, UsageError
from ._library import request
from ._results import (Analysis, Comparison, Design, Histogram, Metric, Optimum, Point, Result, Series, Sizing, Sweep,
                       Table)

__all__ = ["Analysis", "Answer", "Comparison", "Design", "Diagnostic", "EXAMPLES", "Histogram", "Metric", "ModelError",
           "ModelWarning", "NotReachedWarning", "Optimum", "Picture", "Point", "Report", "Result", "Series", "Sizing",
           "Sweep", "Table", "UsageError", "request"]
__all__ += _commands.__all__
__version__ = _library.VERSION

EXAMPLES = _Path(__file__).with_name("examples")
"""The folder that holds the example models in universes/, and the example networks in config/."""
