"""Patterns, states and tables as plain text and as LaTeX arrays."""

from collections.abc import Sequence
from itertools import cycle

from ..core.boltzmann.labels import edge_text
from ..support.arguments import Vector
from .diagram import Diagram, Outline, Spins, lettered
from .lettering import barred_text


def _staggered_cells(rows: Sequence[Vector]) -> list[list[str]]:
    """Each row starts half a step to the right of the one above."""
    width = 2 * len(rows[0])
    cells = [[""] * width for _ in rows]
    for k, row in enumerate(rows):
        cells[k][k : k + 2 * len(row) : 2] = map(str, row)
    return cells


def pattern_lines(rows: Sequence[Vector]) -> list[str]:
    """Return the staggered array of a pattern."""
    cells = _staggered_cells(rows)
    width = max(len(cell) for row in cells for cell in row)
    return [" ".join(cell.rjust(width) for cell in row).rstrip() for row in cells]


def pattern_latex(rows: Sequence[Vector]) -> str:
    """Return the staggered array of a pattern in LaTeX."""
    return latex_array(_staggered_cells(rows), "c")


def latex_array(rows: Sequence[Sequence[str]], align: str = "l", rules: Sequence[int] = ()) -> str:
    """Return an ``array`` with a horizontal rule above each row listed in ``rules``."""
    lines = [r"\hline " * (k in rules) + " & ".join(row) for k, row in enumerate(rows)]
    body = " \\\\\n".join(lines)
    return f"\\begin{{array}}{{{align * len(rows[0])}}}\n{body}\n\\end{{array}}"


def text_table(rows: Sequence[Sequence[str]]) -> str:
    """Return aligned columns, with a rule under the first row."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    ruled = [rows[0], ["-" * width for width in widths], *rows[1:]]
    return "\n".join(
        "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()
        for row in ruled
    )


def _bend_ends(outline: Outline) -> list[str]:
    """Return what the bends between right ends add to each line. Row k is on line ``2k + 1``."""
    levels = outline.bend_levels("right")
    ends = [
        [" "] * (2 * max(levels.values(), default=0) + 3)
        for _ in range(2 * len(outline.labels) + 1)
    ]
    for bend, level in levels.items():
        for row, turn in zip(bend.span, "\\/", strict=True):
            ends[2 * row + 1][1 : 2 * level + 2] = "." * 2 * level + turn
    for bend, level in levels.items():
        upper, lower = bend.span
        for end in ends[2 * upper + 2 : 2 * lower + 1]:
            end[2 * level + 2] = "|"
    return list(map("".join, ends))


def lattice_lines(outline: Outline, spins: Spins) -> list[str]:
    """
    Return spins on a grid, with ``o`` for a vertex, ``.`` for none and ``1~`` for the barred row 1.

    A bend that does not join two right ends has one letter at both its ends.
    """
    vertical, horizontal = ([list(map(edge_text, row)) for row in rows] for rows in spins)
    columns = list(map(str, outline.columns))
    letters = lettered(bend for bend in outline.bends if bend.side != "right")
    top, bottom, left, right = (
        [letters.get((side, k), "") for k in range(len(lines))]
        for sides, lines in ((("top", "bottom"), columns), (("left", "right"), horizontal))
        for side in sides
    )
    # The widths of the cells of a vertex and of the edge that follows it.
    cells = [
        1 + max(len(x) for row in (columns, *rows) for x in row)
        for rows in ([top, bottom, *vertical], horizontal)
    ]
    first = max(len(row[0]) for row in horizontal)
    margin = len(str(max(outline.labels))) + 2
    left_width, right_width = (max(map(len, side)) + any(side) for side in (left, right))

    def line(label: str, start: str, entries: Sequence[str], before: str = "") -> str:
        return (
            label.ljust(margin)
            + before.ljust(left_width)
            + start.rjust(first)
            + "".join(map(str.rjust, entries, cycle(cells)))
        )

    def under_vertices(entries: Sequence[str]) -> str:
        return line("", "", [text for entry in entries for text in (entry, "")]) + " " * right_width

    lines = [under_vertices(vertical[0])]
    for k, (label, row) in enumerate(zip(outline.labels, horizontal, strict=True)):
        marks = ("." if (k, j) in outline.holes else "o" for j in range(len(columns)))
        edges = [text for pair in zip(marks, row[1:], strict=True) for text in pair]
        along = line(barred_text(label), row[0], edges, left[k]) + right[k].rjust(right_width)
        lines += along, under_vertices(vertical[k + 1])
    lines = [text + end for text, end in zip(lines, _bend_ends(outline), strict=True)]
    above, below = ([under_vertices(side)] * any(side) for side in (top, bottom))
    return [text.rstrip() for text in (under_vertices(columns), *above, *lines, *below)]


def state_lines(diagram: Diagram) -> list[str]:
    """Return a state of ice in text, with ``*`` for a bend that reflects. Type D's line is on the right."""
    lines = lattice_lines(diagram.outline, diagram.spins)
    tip = len(lines[3]) - 1 if diagram.bends else 0
    for k, reflects in enumerate(diagram.reflections):
        lines[4 * k + 3] = lines[4 * k + 3][:tip] + "|*"[reflects]
    for k, spin in enumerate(diagram.line):
        lines[4 * k + 1] = lines[4 * k + 1].ljust(tip) + spin
    return lines
