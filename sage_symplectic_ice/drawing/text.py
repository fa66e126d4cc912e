"""Patterns, states and tables as plain text and as LaTeX arrays."""

from collections.abc import Sequence

from ..support.arguments import Vector
from .diagram import Diagram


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


def state_lines(diagram: Diagram) -> list[str]:
    """Return a state's spins on a grid, with ``o`` for a vertex and ``1~`` for the barred row 1."""
    cell = max(2, len(str(diagram.columns[0])) + 1)
    labels = [f"{abs(label)}{'' if label > 0 else '~'}" for label in diagram.labels]
    margin = len(str(max(diagram.labels))) + 2

    def line(label: str, start: str, entries: Sequence[str], end: str = "") -> str:
        text = label.ljust(margin) + start + "".join(entry.rjust(cell) for entry in entries)
        return (text + end).rstrip()

    def under_vertices(entries: Sequence[str]) -> list[str]:
        return [text for entry in entries for text in (entry, "")]

    lines = [line("", " ", under_vertices([str(column) for column in diagram.columns]))]
    for k, spins in enumerate(diagram.horizontal):
        is_lower = diagram.bends and k % 2 == 1
        lines.append(line("", " ", under_vertices(diagram.vertical[k]), "  |" * is_lower))
        edges = [text for spin in spins[1:] for text in ("o", spin)]
        turn = (" /" if is_lower else " \\") if diagram.bends else ""
        lines.append(line(labels[k], spins[0], edges, turn))
    lines.append(line("", " ", under_vertices(diagram.vertical[-1])))
    return lines
