"""The findings of screening that the user vouches for."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, ConfigDict, field_validator, model_validator

from mortalis.settings.section import Section, Sex, YearSpan, one_of_the_projects


def _as_span(year: object) -> object:
    return (year, year) if isinstance(year, int) else year


class Accepted(Section):
    model_config = ConfigDict(coerce_numbers_to_str=True)  # a town's code

    test: Annotated[str, one_of_the_projects("screening_tests")] | None = None
    geo: str | None = None
    sex: Sex | None = None
    year: Annotated[YearSpan, BeforeValidator(_as_span)] | None = None

    @model_validator(mode="after")
    def _names_something(self) -> Self:
        if not self.model_dump(exclude_none=True):
            raise ValueError("say what to accept, as in {test: part_year, year: 2020}")
        return self


class ScreeningSettings(Section):
    accept: tuple[Accepted, ...] = ()

    @field_validator("accept", mode="before")
    @classmethod
    def _spelt_out(cls, entries: Any) -> Any:
        """A test's name or a year may stand alone."""
        return [
            {"year" if isinstance(entry, int) else "test": entry}
            if isinstance(entry, int | str)
            else entry
            for entry in (entries if isinstance(entries, list | tuple) else [entries])
        ]
