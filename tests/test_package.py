import ast
import inspect
import io
import pickle
import pkgutil
import re
import zlib
from pathlib import Path

import pytest
import sage.all
from helpers import ROOT, python
from sage.all import dumps, load, loads
from saved_objects import FOLDER, objects

import sage_symplectic_ice as api

OBJECTS = objects()
PACKAGE = ROOT / "sage_symplectic_ice"
LAYERS = [
    "support",
    "core.polynomials",
    "core.text",
    "core.linear",
    "core.boltzmann",
    "core.roots",
    "core.ice_sums",
    "core.model_sums",
    "core.operators",
    "core.integral",
    "core.tokuyama",
    "proof",
    "surveys",
    "rings",
    "drawing",
    "tables",
    "identities",
    "whittaker",
    "sets",
    "patterns",
    "models",
    "ice",
    "colored",
    "dirichlet",
    "cover",
    "cli",
]


class NameCollector(pickle.Unpickler):
    def find_class(self, module, name):
        self.names.add((module, name))
        return super().find_class(module, name)


@pytest.mark.parametrize("name", OBJECTS)
def test_a_stored_file_loads(name):
    assert load(str(FOLDER / f"{name}.sobj")) == OBJECTS[name]


@pytest.mark.parametrize("name", [*OBJECTS, *api.__all__])
def test_a_pickle_names_only_public_names(name):
    value = OBJECTS[name] if name in OBJECTS else getattr(api, name)
    assert loads(dumps(value)) == value
    collector = NameCollector(io.BytesIO(zlib.decompress(dumps(value))))
    collector.names = set()
    collector.load()
    ours = {pair for pair in collector.names if pair[0].startswith(api.__name__)}
    assert ours <= {(api.__name__, public) for public in api.__all__}


def test_loading_in_a_new_process(tmp_path):
    (tmp_path / "all.sobj").write_bytes(dumps(OBJECTS))
    script = f"from sage.all import load; print(load({str(tmp_path / 'all.sobj')!r}).values())"
    run = python("-c", script)
    assert run.stdout.strip() == str(loads(dumps(OBJECTS)).values()), run.stderr


def test_plain_pickle_before_sage_is_imported():
    run = python("-c", f"import pickle; print(pickle.loads({pickle.dumps(OBJECTS['state'])!r}))")
    assert run.stdout.strip() == repr(OBJECTS["state"]), run.stderr


def test_public_names_shadow_nothing():
    submodules = {module.name for module in pkgutil.iter_modules(api.__path__)}
    assert not set(api.__all__) & (set(dir(sage.all)) | submodules)


def test_any_module_can_be_imported_first():
    """
    Import each in a forked child of a process that has no Sage, and watch what it asks for first.
    """
    script = """
import importlib, os, pkgutil, sys
import numpy, sage_symplectic_ice as api

class Watch:
    def find_spec(self, name, path, target=None):
        if name.startswith("sage."):
            os._exit(name != "sage.all")

import sage
sys.meta_path.insert(0, Watch())
for module in pkgutil.walk_packages(api.__path__, api.__name__ + "."):
    if os.fork() == 0:
        importlib.import_module(module.name)
        os._exit(0)
    print(module.name, os.wait()[1], flush=True)
"""
    lines = python("-c", script).stdout.splitlines()
    assert len(lines) > 50 and [line for line in lines if not line.endswith(" 0")] == []


def layer_of(module):
    return next((layer for layer in LAYERS if f"{module}.".startswith(f"{layer}.")), None)


def layers_imported_by(layer):
    found = set()
    for file in (PACKAGE / layer.replace(".", "/")).rglob("*.py"):
        folder = file.relative_to(PACKAGE).parts[:-1]
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                start = [*folder[: len(folder) + 1 - node.level], *filter(None, [node.module])]
                found |= {layer_of(".".join([*start, name.name])) for name in node.names}
    return found - {None, layer}


def test_every_module_is_in_a_layer():
    files = [file.relative_to(PACKAGE) for file in PACKAGE.rglob("[a-z]*.py")]
    assert len(files) > 100
    assert [file for file in files if layer_of(".".join(file.parts)) is None] == []


@pytest.mark.parametrize("layer", LAYERS[1:])
def test_a_layer_imports_only_from_those_before_it(layer):
    imported = layers_imported_by(layer)
    assert imported and imported <= set(LAYERS[: LAYERS.index(layer)])


def test_the_four_routes_share_only_the_roots_and_the_ring():
    shared = {"support", "core.polynomials", "core.roots"}
    assert layers_imported_by("core.integral") <= shared
    assert layers_imported_by("core.tokuyama") <= shared
    for file in (PACKAGE / "ice").glob("*.py"):
        assert not re.search(r"tokuyama|crystal_sums", file.read_text())
    for file in (PACKAGE / "core" / "operators").glob("*.py"):
        # The one exception is the comparison of the ice with the equations.
        assert file.name == "checks.py" or not re.search(
            r"from \.\.(ice|model)_sums", file.read_text()
        )


def test_the_lower_layers_load_without_sage():
    script = f"""
import importlib, pkgutil, sys
sys.modules["sage"] = None
for layer in {LAYERS[: LAYERS.index("rings")]}:
    package = importlib.import_module("sage_symplectic_ice." + layer)
    for module in pkgutil.iter_modules(package.__path__, package.__name__ + "."):
        print(importlib.import_module(module.name).__file__)
"""
    run = python("-c", script)
    assert run.returncode == 0 and len(run.stdout.split()) > 25, run.stderr
    for file in run.stdout.split():
        code = re.sub(r"\nif TYPE_CHECKING:(\n( .*)?)*", "\n", Path(file).read_text())
        assert not re.search(r"^\s*(from|import) sage\b", code, re.M), file


def public_definitions():
    """Each public name, each class of which a user can hold an instance, and their own methods."""
    ring = api.laurent_ring(3, 2)
    held = [
        ring,
        ring.gen(),
        ring.base_ring().gen(),
        1 / (1 - ring.gen()),
        (1 / (1 - ring.gen())).factor(),
    ]
    for value in [*(getattr(api, name) for name in api.__all__), *map(type, held)]:
        own = [
            x for x in getattr(value, "__mro__", [value]) if x.__module__.startswith(api.__name__)
        ]
        own = [x for x in own if "with_category" not in x.__qualname__]
        if not own[0].__name__.startswith("_"):
            yield own[0].__name__, own[0]
        for owner in filter(inspect.isclass, own):
            for name, member in vars(owner).items():
                is_method = inspect.isroutine(member) or isinstance(member, property)
                is_field = name in getattr(owner, "_fields", ())
                if is_method and not is_field and not name.startswith("_"):
                    yield f"{owner.__name__}.{name}", member


def test_every_public_definition_has_an_example():
    definitions = dict(public_definitions())
    assert len(definitions) > 200
    assert [name for name, x in definitions.items() if "sage: " not in (x.__doc__ or "")] == []
