"""A base table of one's own, by the recipe of PERM/F-2000."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from mortalis.settings.section import Age, Section, Sex, Year, YearSpan


def _by_sex_and_age(factors: object) -> object:
    if isinstance(factors, dict) and not any(isinstance(key, int) for key in factors):
        by_sex = factors
    else:
        by_sex = dict.fromkeys(("female", "male", "total"), factors)
    return {sex: own if isinstance(own, dict) else {0: own} for sex, own in by_sex.items()}


Factors = Annotated[dict[Age, Annotated[float, Field(gt=0, le=10)]], Field(min_length=1)]


class PermRecipeSettings(Section):
    years: Literal["auto"] | YearSpan = "auto"
    skip_years: list[Year] | None = None
    base_year: Literal["auto"] | Year = "auto"
    reference: str = "per2020"
    reference_age: Age = 89
    selection: Annotated[dict[Sex, Factors], BeforeValidator(_by_sex_and_age)] = Field(
        default_factory=dict
    )
    margin: Annotated[float, Field(gt=-1, lt=1)] = 0
    improvement_margin: Annotated[float, Field(ge=-0.1, le=0.1)] = 0
