"""Each module of the rings imports only from those before it, imports made for types included."""

import ast

from helpers import ROOT

RINGS = ROOT / "sage_symplectic_ice" / "rings"
ORDER = """
    host.faults host.inherited host.wraps
    variables irrational real_gauss_sums scalars terms conversion factoring factored univariate
    host.stock host.wider host.matrices host.renaming host.mixing host.numbers
    flat_base substitution.floats substitution.matrices substitution.inputs substitution.naming substitution.points
    substitution.precision substitution.subs
    field flat_element partial_fractions functions
    laurent_terms laurent_division laurent_element ideals laurent
    wrapping substitution.specialization in_q
""".split()  # noqa: SIM905
ELEMENT_AND_PARENT = ("laurent_element", "laurent")


def imported_by(module):
    """Return the dotted names, from the top of the package, that any import statement reaches."""
    folder, found = ["sage_symplectic_ice", "rings", *module.split(".")[:-1]], set()
    for node in ast.walk(ast.parse((RINGS / f"{module.replace('.', '/')}.py").read_text())):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            start = folder[: len(folder) + 1 - node.level] if node.level else []
            base = ".".join([*start, *filter(None, [node.module])])
            found |= {base, *(f"{base}.{alias.name}" for alias in node.names)}
    return found


def test_every_module_has_a_place():
    files = (file.relative_to(RINGS).with_suffix("") for file in RINGS.rglob("[a-z]*.py"))
    assert sorted(".".join(file.parts) for file in files) == sorted(ORDER)


def test_only_an_element_looks_ahead_to_its_parent():
    ahead = [
        (module, later)
        for k, module in enumerate(ORDER)
        for names in [imported_by(module)]
        for later in ORDER[k + 1 :]
        if f"sage_symplectic_ice.rings.{later}" in names
    ]
    assert ahead == [ELEMENT_AND_PARENT]
