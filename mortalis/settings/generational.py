"""Generational tables and annuities."""

from typing import Annotated, Literal

from pydantic import Field

from mortalis.settings.section import Section, YearSpan


class GenerationalSettings(Section):
    cohorts: Literal["auto", "none"] | YearSpan = "auto"


class AnnuitySettings(Section):
    interest: Annotated[float, Field(ge=-0.05, le=0.5)] = 0.0315
