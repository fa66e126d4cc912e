"""
Run doc/tour.ipynb in Sage's Jupyter kernel, after checking that it says what doc/tour.rst does.

With ``--write``, make the notebook from doc/tour.rst first.
"""

import json
import os
import re
import sys
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode, v4

DOC = Path(__file__).parent.parent
KERNEL = {"name": "sagemath", "display_name": "SageMath", "language": "sage"}


def markdown(paragraph: str) -> str:
    if heading := re.fullmatch(r"(.*)\n([=-])\2+", paragraph):
        return f"{'#' if heading[2] == '=' else '##'} {heading[1]}"
    text = re.sub(r":doc:`(\w+)`", r"the manual's page *\1*", re.sub(r"::$", ":", paragraph))
    text = re.sub(r":(?:class|func):`(\w+)`", r"``\1``", text)
    return re.sub(
        r"``(.+?)``|`(.+?)`", lambda m: f"`{m[1]}`" if m[1] else f"${m[2]}$", text, flags=re.S
    )


def from_tour() -> NotebookNode:
    cells = []
    for paragraph in (DOC / "tour.rst").read_text().strip().split("\n\n"):
        if paragraph.startswith("    sage: "):
            # A new cell starts after each output, so that every result is shown.
            for example in re.findall(r"(?:^    (?:sage|\.{4}): .*\n?)+", paragraph, flags=re.M):
                cells.append(v4.new_code_cell(re.sub(r"(?m)^.{10}", "", example).strip()))
        elif not paragraph.startswith(".. "):
            cells.append(v4.new_markdown_cell(markdown(paragraph)))
    for k, cell in enumerate(cells):
        cell.id = f"cell-{k}"
    return v4.new_notebook(cells=cells, metadata={"kernelspec": KERNEL})


def execute(notebook: NotebookNode) -> None:
    with tempfile.TemporaryDirectory() as folder:
        spec = Path(folder, "kernels", KERNEL["name"], "kernel.json")
        spec.parent.mkdir(parents=True)
        command = [sys.executable, "-m", "sage.repl.ipython_kernel", "-f", "{connection_file}"]
        spec.write_text(json.dumps({**KERNEL, "argv": command}))
        os.environ["JUPYTER_PATH"] = folder
        NotebookClient(notebook, timeout=300).execute()


def main() -> None:
    path = DOC / "tour.ipynb"
    if sys.argv[1:] == ["--write"]:
        nbformat.write(from_tour(), path)
    notebook = nbformat.read(path, as_version=4)
    if [cell.source for cell in notebook.cells] != [cell.source for cell in from_tour().cells]:
        sys.exit("doc/tour.ipynb is out of date; run doc/tools/notebook.py --write")
    notebook.cells += map(v4.new_code_cell, ["state.to_pattern()", "cover.plot_support([])"])
    # Sage would send the TikZ of a state to MathJax, which cannot draw it.
    notebook.cells += map(
        v4.new_code_cell, ["show(state)", "show(piece[40])", "%display latex", "ice.first()"]
    )
    execute(notebook)
    shown = {
        cell.source.splitlines()[-1]: {
            kind for output in cell.outputs for kind in output.get("data", ())
        }
        for cell in notebook.cells
        if cell.cell_type == "code"
    }
    for line, kind in (
        ("state", "image/png"),
        ("state.to_pattern()", "text/markdown"),
        ("cover.plot_support([])", "image/png"),
        ("piece[40].plot()", "image/png"),
        ("show(piece[40])", "image/png"),
        ("show(state)", "image/png"),
        ("ice.first()", "image/png"),
    ):
        if kind not in shown[line] or "text/html" in shown[line]:
            sys.exit(f"in the notebook, {line} shows as {shown[line]} and not as {kind}")
    print(f"The notebook ran: {len(shown)} cells.")


if __name__ == "__main__":
    main()
