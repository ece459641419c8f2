"""Standard populations and years of life lost."""

from typing import Annotated

from pydantic import AfterValidator, Field

from mortalis.common.reference import reference_rows
from mortalis.settings.section import Age, AgeSpan, Section


def _is_usable(standard: str | dict[int, float]) -> str | dict[int, float]:
    if isinstance(standard, dict):
        if len(standard) < 2 or sum(standard.values()) <= 0:
            raise ValueError("give two age groups or more, with weights that sum above zero")
        return standard
    known = sorted({row["standard"] for row in reference_rows("ref_standard_populations")})
    if standard not in known:
        raise ValueError(f"choose among {', '.join(known)}, or give your own as age: weight")
    return standard


StandardPopulation = Annotated[
    str | dict[Age, Annotated[float, Field(ge=0)]], AfterValidator(_is_usable)
]


class ApvpSettings(Section):
    ages: AgeSpan = (1, 79)


class StandardisedSettings(Section):
    ages: AgeSpan | None = None
