"""Small inputs with a flaw or a twist. cases.yml says what each should give."""

import re
from functools import cache
from pathlib import Path

import pytest
import yaml

from mortalis.common.errors import InputError
from mortalis.readers.datasets import find_datasets
from mortalis.readers.intake import read_dataset

INPUTS = Path(__file__).parent / "inputs"
CASES = yaml.safe_load((INPUTS / "cases.yml").read_text("utf-8"))


@cache
def refusal(name):
    [dataset] = find_datasets(INPUTS / name)
    errors = (str(file) for file in read_dataset(dataset) if isinstance(file, InputError))
    return " ".join(errors).replace(str(INPUTS / name), "")


DATASETS = {
    f"case_{name}": {file.name: file.read_bytes() for file in (INPUTS / name).iterdir()}
    for name in CASES
    if not refusal(name)
}


@pytest.mark.parametrize("name", CASES)
def test_the_case_gives_what_it_should(invented, name):
    case = CASES[name]
    if refusal(name) or "refused" in case:
        patterns = case.get("refused") or case.get("or_refused")
        assert patterns, refusal(name)
        assert [p for p in patterns if not re.search(p, refusal(name), re.I)] == []
        return
    for value in case.get("values", []):
        found = invented.value(value["sql"].replace("{dataset}", f"'case_{name}'"))
        assert found == pytest.approx(value["is"], abs=value["within"]), value
    notes = invented.frame("select reason from build_notes where dataset = ?", f"case_{name}")
    for pattern in case.get("noted", []):
        assert any(re.search(pattern, reason, re.I) for reason in notes.reason), pattern
