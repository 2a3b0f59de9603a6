"""The answers that hold numbers, and their pandas frames. Values are in base units, and shares run from 0 to 1."""
from __future__ import annotations

import difflib
import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Iterable, Iterator, Mapping, Sequence, overload

from . import _display
from ._answers import Answer, Picture

if TYPE_CHECKING:
    from pandas import DataFrame


def _frame(rows: Iterable[Mapping[str, Any]], columns: Sequence[str] | None = None) -> DataFrame:
    try:
        import pandas
    except ImportError as error:
        raise ImportError("to_pandas() needs pandas, which Orrery does not install: pip install pandas") from error
    return pandas.DataFrame(list(rows), columns=columns)


def _number(value: float | None) -> float:
    return math.nan if value is None else float(value)


def _numbers(values: Iterable[float | None]) -> tuple[float, ...]:
    return tuple(map(_number, values))


def _digits(value: float, count: int) -> str:
    return f"{value:,.0f}" if 10**count <= abs(value) < 1e15 else f"{value:.{count}g}"


@dataclass(frozen=True)
class Metric:
    """A value and the half-width of its 95% confidence interval. Either is NaN if it is undefined.

    `unit` is "s", "B", "bit/s", "1/s", "fraction" or "". `note` tells which formula gave the value. A share that
    was never seen has the bound `upper95`, and one that was always seen `lower95`; otherwise they are None.
    `each` has its value in each replication, if that was asked for.
    """

    value: float
    ci95: float
    unit: str
    note: str
    upper95: float | None = None
    lower95: float | None = None
    each: tuple[float, ...] = field(default=(), repr=False)

    @classmethod
    def from_json(cls, members: Mapping[str, Any]) -> Metric:
        return cls(_number(members["value"]), _number(members["ci95"]), members["unit"], members.get("note", ""),
                   members.get("upper95"), members.get("lower95"), _numbers(members.get("each", ())))

    @property
    def interval(self) -> tuple[float, float]:
        """The ends of the 95% confidence interval."""
        if self.upper95 is not None:
            return self.value, self.upper95
        if self.lower95 is not None:
            return self.lower95, self.value
        return self.value - self.ci95, self.value + self.ci95

    def _bounds(self) -> dict[str, float]:
        bounds = {"upper95": self.upper95, "lower95": self.lower95}
        return {name: bound for name, bound in bounds.items() if bound is not None}

    def _bound_text(self) -> str:
        if self.upper95 is not None:
            return f"< {_digits(self.upper95, 2)}"
        return "" if self.lower95 is None else f"> 1 - {_digits(1 - self.lower95, 2)}"

    def _cells(self) -> dict[str, Any]:
        """For a frame, which has a column for a bound only if some row has one."""
        return {"value": self.value, "ci95": self.ci95, "unit": self.unit, "note": self.note, **self._bounds()}

    def __float__(self) -> float:
        return self.value

    def __format__(self, specification: str) -> str:
        return format(self.value, specification) if specification else str(self)

    def __str__(self) -> str:
        spread = f"± {_digits(self.ci95, 2)}" if self.ci95 > 0 else self._bound_text()
        unit = "" if self.unit == "fraction" else self.unit
        return " ".join(part for part in (_digits(self.value, 4), spread, unit) if part)


@dataclass(frozen=True)
class Series:
    """A metric over time, which `at` or `every` asks for."""

    time: tuple[float, ...]
    value: tuple[float, ...]
    ci95: tuple[float, ...]
    unit: str

    def to_pandas(self) -> DataFrame:
        """The columns value and ci95, by time."""
        rows = ({"time": t, "value": v, "ci95": c} for t, v, c in zip(self.time, self.value, self.ci95))
        return _frame(rows, ["time", "value", "ci95"]).set_index("time")


@dataclass(frozen=True)
class Histogram:
    """How many samples fell from each `low` to its `high`."""

    low: tuple[float, ...]
    high: tuple[float, ...]
    count: tuple[float, ...]
    unit: str

    def to_pandas(self) -> DataFrame:
        """A row for each bin, with the columns low, high and count."""
        rows = ({"low": low, "high": high, "count": n} for low, high, n in zip(self.low, self.high, self.count))
        return _frame(rows, ["low", "high", "count"])


def _metrics_of(members: Mapping[str, Any]) -> dict[str, Metric]:
    return {name: Metric.from_json(metric) for name, metric in members.items()}


def _columns_of(metrics: Mapping[str, Metric], with_intervals: bool) -> dict[str, float]:
    """As in the command line's CSV: NAME, and then "NAME ci95"."""
    columns = {}
    for name, metric in metrics.items():
        columns[name] = metric.value
        if with_intervals:
            columns[f"{name} ci95"] = metric.ci95
    return columns


class Plotted(Answer):
    """An answer that can come with a `picture`: see the `plot` keyword."""

    picture: Picture | None = None

    def _table_html(self) -> str | None:
        """None if the command line's digest serves better."""
        return None

    def _repr_html_(self) -> str | None:
        shown = self.picture and self.picture._repr_html_()
        return (shown or "") + (self._table_html() or _display.preformatted(repr(self)))


class Result(Plotted, Mapping[str, Metric]):
    """The metrics of a run, by path: `result["desk.wait"].value`.

    Attributes:
        fingerprint: equal whenever the results must be equal; "" if nothing was run.
        series: by metric, what `at` or `every` asked for.
        histograms: by metric, what `histogram` asked for.
    """

    def __init__(self, answer: Mapping[str, Any]) -> None:
        super().__init__(answer)
        self._metrics = _metrics_of(self.data.get("metrics", {}))
        run = self.data.get("run", {})
        self.fingerprint: str = run.get("fingerprint", "")
        self.seed: int | None = run.get("seed")
        self.replications: int = run.get("replications", 0)
        self.events: int = run.get("events", 0)
        self.series = {name: Series(_numbers(s["time"]), _numbers(s["value"]), _numbers(s["ci95"]), s["unit"])
                       for name, s in self.data.get("series", {}).items()}
        self.histograms = {name: Histogram(_numbers(h["low"]), _numbers(h["high"]), _numbers(h["count"]), h["unit"])
                           for name, h in self.data.get("histograms", {}).items()}

    def __getitem__(self, name: str) -> Metric:
        if name in self._metrics:
            return self._metrics[name]
        close = difflib.get_close_matches(str(name), self._metrics, n=3)
        hint = f"did you mean {' or '.join(map(repr, close))}?" if close else "list(result) names them all."
        raise KeyError(f"there is no metric {name!r}; {hint} Those inside a galaxy come only if `show` names them")

    def __contains__(self, name: object) -> bool:
        return name in self._metrics

    def __iter__(self) -> Iterator[str]:
        return iter(self._metrics)

    def __len__(self) -> int:
        return len(self._metrics)

    def __repr__(self) -> str:
        return super().__repr__() or "\n".join(f"{name}: {metric}" for name, metric in self.items())

    def _ipython_key_completions_(self) -> list[str]:
        return list(self)

    def to_pandas(self, table: str = "metrics") -> DataFrame:
        """A frame of the "metrics" (by path), the "series" (a column for each, by time), the "histograms", or
        "each" (a column for each metric, by replication)."""
        if table == "metrics":
            rows = ({"metric": name, **metric._cells()} for name, metric in self.items())
            bounds = dict.fromkeys(name for metric in self.values() for name in metric._bounds())
            return _frame(rows, ["metric", "value", "ci95", "unit", "note", *bounds]).set_index("metric")
        if table == "series":
            return self._series_frame()
        if table == "histograms":
            return self._histograms_frame()
        if table == "each":
            return _frame(self._each_rows()).set_index("replication")
        raise ValueError(f"a result has the tables 'metrics', 'series', 'histograms' and 'each', not {table!r}")

    def _each_rows(self) -> list[dict[str, float]]:
        kept = {name: metric.each for name, metric in self.items() if metric.each}
        if not kept:
            raise ValueError("this result has no values by replication; ask for them with each=True")
        return [{"replication": number, **dict(zip(kept, values))}
                for number, values in enumerate(zip(*kept.values()), 1)]

    def _series_frame(self) -> DataFrame:
        if not self.series:
            raise ValueError("this result has no series; ask for them with every= or at=")
        rows: dict[float, dict[str, float]] = {}
        for name, series in self.series.items():
            for time, value, ci95 in zip(series.time, series.value, series.ci95):
                cells = _columns_of({name: Metric(value, ci95, series.unit, "")}, self.replications > 1)
                rows.setdefault(time, {"time": time}).update(cells)
        return _frame(rows.values()).set_index("time")

    def _histograms_frame(self) -> DataFrame:
        if not self.histograms:
            raise ValueError("this result has no histograms; ask for them with histogram=")
        rows = ({"metric": name, "low": low, "high": high, "count": count}
                for name, bins in self.histograms.items() for low, high, count in zip(bins.low, bins.high, bins.count))
        return _frame(rows, ["metric", "low", "high", "count"])

    def _table_html(self) -> str | None:
        if len(self) > _display.MOST_ROWS or self.series or self.histograms or "time_unit" in self.data:
            return None
        if any(metric.each for metric in self.values()):
            return None
        headings = ["metric", "value", "± (95%)", "unit", "note"][:5 if any(m.note for m in self.values()) else 4]
        rows = ([name, _digits(m.value, 4), _digits(m.ci95, 2) if m.ci95 > 0 else m._bound_text(), m.unit, m.note]
                for name, m in self.items())
        is_text = [True, False, False, True, True][:len(headings)]
        return _display.table(self.text.partition("\n")[0], headings, rows, is_text)


class Analysis(Result):
    """The statistics of a series or a trace. `distribution` fits a series best, and can be set in a model.

    With `by`, each group has metrics such as `mean[gold]`. With `profile`, the attribute of that name is the XML of
    a ProfileSource, and the metric `profile[k]` the rate in bin k.
    """

    def __init__(self, answer: Mapping[str, Any]) -> None:
        super().__init__(answer)
        self.distribution: str | None = self.data.get("distribution")
        self.profile: str | None = self.data.get("profile")

    def _table_html(self) -> None:
        return None


class Sizing(Result):
    """`answer` has the value that meets the goals, by name, or is None. The metrics are those there, or nearest."""

    def __init__(self, answer: Mapping[str, Any]) -> None:
        super().__init__(answer)
        self.answer: dict[str, float] | None = self.data["answer"]

    def to_pandas(self, table: str = "attempts") -> DataFrame:
        """A frame of the "attempts", with a row for each value tried, or of the "metrics"."""
        if table != "attempts":
            return super().to_pandas(table)
        return _frame({**attempt["set"], "verdict": attempt["verdict"], "replications": attempt["replications"],
                       **_columns_of(_metrics_of(attempt["goals"]), True)}
                      for attempt in self.data["attempts"])

    def _table_html(self) -> None:
        return None


@dataclass(frozen=True)
class Design:
    """One that `optimize` tried. `difference` is its objective less the answer's.

    `verdict` is "answer", "met", "unsure", "missed", "unstable", "undefined" or "failed". `chance_better` is the chance
    that it meets the goals and beats the answer.
    """

    set: dict[str, float | str]
    verdict: str
    objective: Metric
    goals: dict[str, Metric]
    difference: Metric
    chance_better: float
    runs: int

    @classmethod
    def from_json(cls, members: Mapping[str, Any]) -> Design:
        return cls(members["set"], members["verdict"], Metric.from_json(members["objective"]),
                   _metrics_of(members["goals"]), Metric.from_json(members["difference"]), members["chance_better"],
                   members["runs"])


class Optimum(Result):
    """The best design. The metrics are those there, or at the nearest; by simulation, from fresh replications.

    Attributes:
        answer: the chosen values by name, or None if no design is sure to meet the goals.
        objective: its value there, or None.
        confidence: the chance that the answer meets the goals and that no design tried is better; NaN for formulas.
        proven: whether every design was tried or ruled out.
        designs: all that were tried, the best first.
        runners_up: the next best few of those.
    """

    def __init__(self, answer: Mapping[str, Any]) -> None:
        super().__init__(answer)
        self.answer: dict[str, float | str] | None = self.data["answer"]
        self.objective = Metric.from_json(self.data["objective"]) if self.answer else None
        self.confidence = _number(self.data["confidence"])
        self.proven: bool = self.data["proven"]
        self.runs: int = self.data["runs"]
        self.designs = [Design.from_json(members) for members in self.data["designs"]]
        self.runners_up = [design for design, members in zip(self.designs, self.data["designs"])
                           if members["notable"] and design.verdict in ("met", "unsure")]

    def to_pandas(self, table: str = "designs") -> DataFrame:
        """A frame of the "designs", with a row for each that was tried, or of the "metrics"."""
        if table != "designs":
            return super().to_pandas(table)
        is_simulated = self.data.get("method", "simulation") == "simulation"
        return _frame({**design.set, "verdict": design.verdict,
                       **_columns_of({"objective": design.objective, **design.goals, "difference": design.difference},
                                     is_simulated),
                       "chance_better": design.chance_better, "runs": design.runs} for design in self.designs)

    def _table_html(self) -> None:
        return None


class Point(Result):
    """One run of a sweep. `set` has the values of what is varied.

    With `paired`, `differences` has each metric less the first point's, and `verdicts` a word for those that are
    judged: "better", "worse", "lower", "higher", "unsure" or "same".
    """

    def __init__(self, answer: Mapping[str, Any]) -> None:
        super().__init__(answer)
        self.set: dict[str, float | str] = self.data["set"]
        differences = self.data.get("differences", {})
        self.differences = _metrics_of(differences)
        self.verdicts: dict[str, str] = {name: d["verdict"] for name, d in differences.items() if "verdict" in d}


class Sweep(Plotted, Sequence[Point]):
    """The points of a sweep, in order: `sweep[0]["desk.wait"]`."""

    def __init__(self, answer: Mapping[str, Any]) -> None:
        super().__init__(answer)
        self._points = [Point({"result": point}) for point in self.data["points"]]

    @overload
    def __getitem__(self, index: int) -> Point:
        ...

    @overload
    def __getitem__(self, index: slice) -> list[Point]:
        ...

    def __getitem__(self, index: int | slice) -> Point | list[Point]:
        if isinstance(index, str):
            raise TypeError(f"a sweep is a list of points: try sweep[0][{index!r}] or sweep.to_pandas()[{index!r}]")
        return self._points[index]

    def __len__(self) -> int:
        return len(self._points)

    def to_pandas(self, table: str = "points") -> DataFrame:
        """A frame of the "points": what is varied, each metric, and by simulation "METRIC ci95" and any bounds.

        "differences" has a row for each later point and metric, and "each" one for each point and replication.
        """
        if table == "each":
            return _frame({**point.set, **row} for point in self for row in point._each_rows())
        if table == "differences":
            return self._differences_frame()
        if table != "points":
            raise ValueError(f"a sweep has the tables 'points', 'differences' and 'each', not {table!r}")

        def bounds(point: Mapping[str, Metric]) -> dict[str, float]:
            return {f"{name} {side}": bound for name in point for side, bound in point[name]._bounds().items()}

        is_simulated = self.data["method"] == "simulation"
        return _frame({**point.set, **_columns_of(point, is_simulated), **bounds(point)} for point in self)

    def _differences_frame(self) -> DataFrame:
        if "comparisons" not in self.data:
            raise ValueError("this sweep has no differences; ask for them with paired=True")
        return _frame({**point.set, "metric": name, "difference": difference.value, "ci95": difference.ci95,
                       "unit": difference.unit, "verdict": point.verdicts.get(name)}
                      for point in self[1:] for name, difference in point.differences.items())

    def _table_html(self) -> str | None:
        names = list(dict.fromkeys(name for point in self for name in point))
        if not 0 < len(self) <= _display.MOST_ROWS or len(names) > _display.MOST_COLUMNS or "time_unit" in self.data:
            return None
        if "comparisons" in self.data or any(metric.each for metric in self[0].values()):
            return None
        varied = list(dict.fromkeys(name for point in self for name in point.set))
        headings = [*varied, *names]
        rows = ([*(str(point.set.get(name, "")) for name in varied), *(str(point.get(name, "")) for name in names)]
                for point in self)
        return _display.table(self.text.partition("\n")[0], headings, rows, [False] * len(headings))


class Comparison(Answer, Mapping[str, Result]):
    """The results of each method: `comparison["analytic"]["desk.wait"]`. `skipped` tells why a method is absent."""

    def __init__(self, answer: Mapping[str, Any]) -> None:
        super().__init__(answer)
        self._results = {method: Result({"result": result}) for method, result in self.data["methods"].items()}
        self.skipped: dict[str, str] = self.data["skipped"]

    def __getitem__(self, method: str) -> Result:
        if method not in self._results:
            reason = self.skipped.get(method, f"the methods are {', '.join(self)}")
            raise KeyError(f"there is no answer by {method!r}: {reason}")
        return self._results[method]

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def to_pandas(self) -> DataFrame:
        """A row for each metric and method, with its relative difference from the first method."""
        def row(method: str, name: str) -> dict[str, Any]:
            difference = self.data["differences"].get(method, {}).get(name, {})
            return {"metric": name, "method": method, **self[method][name]._cells(),
                    "difference": _number(difference.get("relative")),
                    "unexplained": difference.get("unexplained", False)}

        names = dict.fromkeys(name for result in self.values() for name in result)
        return _frame(row(method, name) for name in names for method in self if name in self[method])


class Table(Answer):
    """A listing, whose `rows` are dictionaries by column."""

    def __init__(self, answer: Mapping[str, Any]) -> None:
        super().__init__(answer)
        lists = (member for name, member in self.data.items() if isinstance(member, list) and name != "warnings")
        self.rows: list[dict[str, Any]] = next(lists, [])

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, index: int) -> dict[str, Any]:
        return self.rows[index]

    def to_pandas(self) -> DataFrame:
        """The rows as a frame."""
        return _frame(self.rows)
