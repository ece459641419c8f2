"""Generational tables and annuities."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from mortalis.common.reference import reference_rows
from mortalis.settings.section import Section, YearSpan


def _of_the_regulator(name: str) -> str:
    known = [
        "per2020",
        *dict.fromkeys(row["method"] for row in reference_rows("ref_spanish_tables")),
    ]
    if name not in known:
        raise ValueError(f"choose among {', '.join(known)}; your own tables need no naming")
    return name


class GenerationalSettings(Section):
    cohorts: Literal["auto", "none"] | YearSpan = "auto"
    tables: tuple[Annotated[str, AfterValidator(_of_the_regulator)], ...] = ()


class AnnuitySettings(Section):
    interest: Annotated[float, Field(ge=-0.05, le=0.5)] = 0.0315
