"""Shared builds.

A build takes many seconds, so the tests share three. A test module lists the datasets that it
needs, and one build serves all the modules that were collected:

    DATASETS = {"town": {"counts.csv": "year,age,...", "mortalis.yml": "..."}}  # in `invented`
    REAL_DATASETS = {"spain": {"files": Real("data/ine_spain"), "mortalis.yml": "..."}}  # in `real`

A file's content is text, bytes, a `Real` path, or a function of no arguments that gives one of them.
"""

import os

import pytest
from filelock import FileLock
from support import ROOT, Warehouse, mortalis, reference_folder, write_files

# The project is compiled once for all builds, and not into the user's own cache.
os.environ["XDG_CACHE_HOME"] = str(ROOT / "target" / "cache")


def _shared_build(request, tmp_path_factory, name, attribute=None):
    root = tmp_path_factory.getbasetemp()
    folder = (root.parent if "PYTEST_XDIST_WORKER" in os.environ else root) / name
    file, log = folder / "warehouse.duckdb", folder / "output.txt"
    with FileLock(f"{folder}.lock"):
        if not log.exists():
            folder.mkdir(exist_ok=True)
            data = (
                [_write_datasets(request.session, attribute, folder / "data")] if attribute else []
            )
            done = mortalis("build", *data, "-o", file)
            log.write_text(done.stderr + done.stdout, encoding="utf-8")
    output = log.read_text(encoding="utf-8")
    assert file.exists(), output
    return Warehouse(file, output)


def _write_datasets(session, attribute, folder):
    datasets = {}
    for module in {item.module for item in session.items}:
        for name, files in getattr(module, attribute, {}).items():
            assert datasets.setdefault(name, files) == files, f"two datasets are named {name}"
    for name, files in datasets.items():
        write_files(folder / name, files)
    return folder


@pytest.fixture(scope="session")
def invented(request, tmp_path_factory):
    return _shared_build(request, tmp_path_factory, "invented", "DATASETS")


@pytest.fixture(scope="session")
def real(request, tmp_path_factory, reference):
    return _shared_build(request, tmp_path_factory, "real", "REAL_DATASETS")


@pytest.fixture(scope="session")
def example(request, tmp_path_factory):
    return _shared_build(request, tmp_path_factory, "example")


@pytest.fixture(scope="session")
def reference():
    if not os.environ.get("MORTALIS_REFERENCE"):
        pytest.skip("needs the real data: set MORTALIS_REFERENCE to their folder")
    return reference_folder()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("MORTALIS_NO_SKIPS"):
        report.outcome = "failed"
    return report
