"""The readers' folders import one way only."""

import ast
from graphlib import TopologicalSorter

from support import ROOT

FOLDERS = ["containers", "vocabulary", "tables", "offices"]
READERS = ROOT / "mortalis" / "readers"


def imports():
    """Each module, with those of the readers that it imports anywhere in its text."""
    files = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in READERS.rglob("*.py")
    }
    graph = {module: set() for module in files}
    for module, path in files.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                assert not node.level, f"{module} has a relative import"
                whole = (f"{node.module}.{name.name}" for name in node.names)
                graph[module] |= {name if name in files else node.module for name in whole}
            elif isinstance(node, ast.Import):
                graph[module] |= {name.name for name in node.names}
    return {module: used & files.keys() for module, used in graph.items()}


def folder_of(module):
    name = [*module.split("."), ""][2]
    return FOLDERS.index(name) if name in FOLDERS else len(FOLDERS)


def test_each_folder_imports_only_those_before_it():
    pairs = [(module, other) for module, used in imports().items() for other in used]
    assert pairs
    assert [pair for pair in pairs if folder_of(pair[1]) > folder_of(pair[0])] == []


def test_the_vocabulary_knows_no_files():
    used = {
        other for module, others in imports().items() if folder_of(module) == 1 for other in others
    }
    assert set(map(folder_of, used)) == {1}


def test_no_modules_import_each_other_in_a_circle():
    graph = imports()
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)


def test_only_the_way_in_and_out_lies_at_the_top():
    assert {path.stem for path in READERS.glob("*.py")} == {
        "__init__",
        "datasets",
        "file",
        "intake",
        "landing",
    }
