"""What the import contracts in pyproject.toml cannot say."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import cndp_jax

ROOT = Path(cndp_jax.__file__).parent


def name_of(path):
    return ".".join(path.relative_to(ROOT.parent).with_suffix("").parts).removesuffix(".__init__")


def test_no_modules_import_each_other_in_a_circle():
    """Imports inside functions count, and so do those for types alone."""
    files = {name_of(path): path for path in ROOT.rglob("*.py")}
    imports = {module: set() for module in files}
    for module, path in files.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module in files:
                named = (f"{node.module}.{each.name}" for each in node.names)
                imports[module] |= {each if each in files else node.module for each in named}
    del imports["cndp_jax"]  # it only lists the public names
    assert len(list(TopologicalSorter(imports).static_order())) > 250
