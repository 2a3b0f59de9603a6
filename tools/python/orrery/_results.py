"""The answers that hold numbers, and their pandas frames. Values are in base units, and shares run from 0 to 1."""
from __future__ import annotations

import difflib
import math
from dataclasses import dataclass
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
    """

    value: float
    ci95: float
    unit: str
    note: str
    upper95: float | None = None
    lower95: float | None = None

    @classmethod
    def from_json(cls, members: Mapping[str, Any]) -> Metric:
        return cls(_number(members["value"]), _number(members["ci95"]), members["unit"], members.get("note", ""),
                   members.get("upper95"), members.get("lower95"))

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
        self._metrics = {name: Metric.from_json(members) for name, members in self.data.get("metrics", {}).items()}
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
        """A frame of the "metrics" (by path), the "series" (a column for each, by time) or the "histograms"."""
        if table == "metrics":
            rows = ({"metric": name, **metric._cells()} for name, metric in self.items())
            bounds = dict.fromkeys(name for metric in self.values() for name in metric._bounds())
            return _frame(rows, ["metric", "value", "ci95", "unit", "note", *bounds]).set_index("metric")
        if table == "series":
            return self._series_frame()
        if table == "histograms":
            return self._histograms_frame()
        raise ValueError(f"a result has the tables 'metrics', 'series' and 'histograms', not {table!r}")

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
                       **_columns_of({goal: Metric.from_json(m) for goal, m in attempt["goals"].items()}, True)}
                      for attempt in self.data["attempts"])

    def _table_html(self) -> None:
        return None


class Point(Result):
    """One run of a sweep. `set` has the values of what is varied."""

    def __init__(self, answer: Mapping[str, Any]) -> None:
        super().__init__(answer)
        self.set: dict[str, float | str] = self.data["set"]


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

    def to_pandas(self) -> DataFrame:
        """A row for each point: what is varied, each metric, and by simulation "METRIC ci95" and any bounds."""
        def bounds(point: Mapping[str, Metric]) -> dict[str, float]:
            return {f"{name} {side}": bound for name in point for side, bound in point[name]._bounds().items()}

        is_simulated = self.data["method"] == "simulation"
        return _frame({**point.set, **_columns_of(point, is_simulated), **bounds(point)} for point in self)

    def _table_html(self) -> str | None:
        names = list(dict.fromkeys(name for point in self for name in point))
        if not 0 < len(self) <= _display.MOST_ROWS or len(names) > _display.MOST_COLUMNS or "time_unit" in self.data:
            return None
        headings = [*self[0].set, *names]
        rows = ([*map(str, point.set.values()), *(str(point.get(name, "")) for name in names)] for point in self)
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
