#!/usr/bin/env python3
"""Draws the README's table of ratios as docs/ratios.svg. With --check, fails if the picture is out of date."""

import math
import re
import sys
from html import escape
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
LABELS, PANEL, GAP, ROW, TOP = 400, 230, 30, 26, 52
PANELS = [("run time", [0.01, 0.03, 0.1, 0.3, 1, 3]), ("time of an unoptimised build", [1, 2, 4, 8, 16, 32, 64])]


def rows():
    """Each row's label, and for each panel the figures in its cell."""
    section = (PROJECT / "README.md").read_text(encoding="utf-8").split("## Speed")[1].split("\n## ")[0]
    table = [line.strip("|").split("|") for line in section.splitlines() if line.startswith("|")][2:]
    for work, baseline, *cells in table:
        label = f"{work.strip()} / {baseline.strip()}".replace("`", "")
        yield label, [[float(figure) for figure in re.findall(r"\d+(?:\.\d+)?", cell)] for cell in cells]


def text(x, y, content, anchor):
    return f'<text x="{x:.0f}" y="{y}" text-anchor="{anchor}">{escape(content)}</text>'


def panel(number, table):
    title, ticks = PANELS[number]
    left, bottom = LABELS + number * (PANEL + 2 * GAP) + GAP, TOP + ROW * len(table)

    def place(ratio):
        return left + PANEL * math.log(ratio / ticks[0]) / math.log(ticks[-1] / ticks[0])

    yield text(left + PANEL / 2, 18, title, "middle")
    for tick in ticks:
        colour = "#333" if tick == 1 else "#ddd"
        yield f'<path d="M{place(tick):.0f} {TOP - 8}V{bottom}" stroke="{colour}"/>'
        yield text(place(tick), TOP - 14, f"{tick:g}", "middle")
    for row, (_, cells) in enumerate(table):
        if figures := cells[number]:
            worst, y = max(figures), TOP + ROW * row
            start, end = sorted([place(1), place(worst)])
            colour = "#2a7ab0" if worst <= 1 else "#d9822b"
            yield f'<rect x="{start:.0f}" y="{y}" width="{max(end - start, 2):.0f}" height="15" fill="{colour}"/>'
            yield text(end + 5, y + 12, f"{worst:g}", "start")


def picture():
    table = list(rows())
    width, height = LABELS + 2 * PANEL + 4 * GAP, TOP + ROW * len(table) + 26
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="Helvetica, sans-serif" font-size="12">',
        f'<rect width="{width}" height="{height}" fill="white"/>',
        *(text(LABELS, TOP + ROW * row + 12, label, "end") for row, (label, _) in enumerate(table)),
        *panel(0, table),
        *panel(1, table),
        text(width - GAP, height - 8, "Our time over the baseline's, on a log scale. Of a range, the worse end.", "end"),
        "</svg>\n",
    ]
    return "\n".join(parts)


if __name__ == "__main__":
    target = PROJECT / "docs" / "ratios.svg"
    if sys.argv[1:] == ["--check"]:
        if target.read_text(encoding="utf-8") != picture():
            raise SystemExit("docs/ratios.svg does not show the README's table; run scripts/ratios.py")
    elif sys.argv[1:]:
        raise SystemExit(__doc__)
    else:
        target.write_text(picture(), encoding="utf-8")
