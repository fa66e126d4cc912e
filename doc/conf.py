"""Sphinx settings. The pictures and the weight tables are made from the code on each build."""

import sys
from pathlib import Path

HERE = Path(__file__).parent
sys.path[:0] = [str(HERE.parent), str(HERE / "tools")]

import generate  # noqa: E402

import sage_symplectic_ice  # noqa: E402

project = "sage_symplectic_ice"
release = sage_symplectic_ice.__version__
extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
default_role = "math"
highlight_language = "text"
exclude_patterns = ["_build", "_generated"]
html_show_copyright = False
html_theme_options = {"page_width": "1150px", "sidebar_width": "270px"}
autodoc_typehints = "none"
autodoc_member_order = "groupwise"
add_module_names = False

generate.write_all(HERE / "_generated")
