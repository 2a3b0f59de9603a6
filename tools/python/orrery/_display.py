"""HTML for notebooks. All text is escaped here."""
from __future__ import annotations

import base64
from html import escape
from typing import Any, Iterable, Sequence

MOST_ROWS = 60
MOST_COLUMNS = 8


def preformatted(text: str) -> str:
    return f'<pre style="white-space: pre; overflow: auto; max-height: 40em">{escape(text)}</pre>'


def _row(tag: str, cells: Iterable[Any], is_text: Iterable[bool]) -> str:
    sides = ("left" if flag else "right" for flag in is_text)
    return "<tr>" + "".join(
        f'<{tag} style="text-align: {side}; padding: 0.2em 0.6em">{escape(str(cell))}</{tag}>'
        for cell, side in zip(cells, sides)) + "</tr>"


def table(caption: str, headings: Sequence[str], rows: Iterable[Sequence[str]], is_text: Sequence[bool]) -> str:
    """`is_text` tells for each column whether it stands to the left."""
    body = "".join(_row("td", row, is_text) for row in rows)
    head = _row("th", headings, is_text)
    return f"<p>{escape(caption)}</p><table><thead>{head}</thead><tbody>{body}</tbody></table>"


def image(content: bytes, media_type: str) -> str:
    source = f"data:{media_type};base64,{base64.b64encode(content).decode()}"
    return f'<img alt="plot" style="max-width: 100%" src="{source}">'


def frame(page: str) -> str:
    """The page's scripts run, but cannot reach the notebook."""
    return ('<iframe sandbox="allow-scripts allow-downloads" title="Orrery report" '
            f'style="width: 100%; height: 50em; border: 0" srcdoc="{escape(page)}"></iframe>')
