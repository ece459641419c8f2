"""What the user must tell the readers when a file does not say it."""

import contextlib
import datetime
import re
from collections.abc import Collection
from fnmatch import fnmatchcase
from pathlib import PurePath
from typing import Annotated, Literal

from pydantic import BeforeValidator, ConfigDict, Field

from mortalis.settings.section import Section, Sex, Year

Measure = Literal["deaths", "population", "exposure", "births", "mx", "qx", "lx", "ex", "ax"]
Dimension = Literal["geo", "sex", "year", "date", "age", "cohort", "cause"]
OtherColumn = Literal[
    "birth_date",
    "death_date",
    "mx_per_mille",
    "qx_per_mille",
    "female",
    "male",
    "value",
    "ignore",
]

UNITS = {
    "one": 1.0,
    "hundreds": 1e2,
    "thousands": 1e3,
    "millions": 1e6,
    "percent": 1e-2,
    "per_1000": 1e-3,
    "per_10000": 1e-4,
    "per_100000": 1e-5,
    "per_1000000": 1e-6,
}
_EVENTS, _PEOPLE = ("deaths", "births"), ("population", "exposure")
_DAYS = {"start": "01-01", "mid": "07-01", "middle": "07-01", "mean": "07-01", "end": "12-31"}


def _unit(value: object) -> object:
    if isinstance(value, int | float) and 0 < value < 1e9:
        return float(value)
    word = re.sub("[ -]", "_", str(value).lower().replace(",", "")).replace("mille", "1000")
    if word not in UNITS:
        raise ValueError(f"write a number, or one of {', '.join(UNITS)}")
    return word


def _day(value: object) -> str:
    """As MM-DD, from that, `31 December`, `mid-year` or a whole date."""
    text = re.sub(r"[\W_]+", " ", str(value).lower())
    text = re.sub(r"\b(\d{4}|of|the|year)\b", "", text).strip()
    for form in ("%m %d", "%d %B", "%B %d", "%d %b", "%b %d"):
        with contextlib.suppress(ValueError):
            return f"{datetime.datetime.strptime(f'2001 {text}', f'%Y {form}'):%m-%d}"
    if text not in _DAYS:
        raise ValueError('write the month and the day, like "01-01" or "12-31"')
    return _DAYS[text]


def _listed(value: object) -> object:
    return [value] if isinstance(value, str | int) else value


Unit = Annotated[float | str, BeforeValidator(_unit)]
# YAML reads Norway's code as false.
Place = Annotated[str, Field(min_length=1), BeforeValidator(lambda v: "NO" if v is False else v)]


class FileSettings(Section):
    model_config = ConfigDict(coerce_numbers_to_str=True)  # YAML reads the label 1 as a number

    decimal: Literal["auto", ".", ","] = "auto"
    date_order: Literal["auto", "dmy", "mdy"] = "auto"
    sex_m: Literal["auto", "male", "female"] = "auto"
    dash: Literal["zero", "missing"] | None = None
    year: Year | None = None
    measure: Measure | None = None
    geo: Place | None = None
    sex: Sex | None = None
    cause: str | None = None
    causes_are: Literal["auto", "all", "some"] = "auto"
    places: Literal["auto", "as_typed"] = "auto"
    unit: Unit | dict[Measure, Unit] | None = None
    population_date: Annotated[str, BeforeValidator(_day)] | None = None
    sheets: Annotated[tuple[str, ...], BeforeValidator(_listed)] = ()
    columns: dict[str, Literal[Dimension, Measure, OtherColumn]] = {}  # noqa: RUF012
    labels: dict[Dimension, dict[str, str]] = {}  # noqa: RUF012
    keep: dict[str, str] = {}  # noqa: RUF012
    sum_over: tuple[str, ...] = ()

    def unit_of(self, measure: str, beside: Collection[str] = ()) -> float | None:
        """The worth of one unit, if it is set. `beside` are the other measures of its table."""
        told = self.unit
        if isinstance(told, dict):
            names = _PEOPLE if measure in _PEOPLE and measure not in told else [measure]
            told = next((unit for name, unit in told.items() if name in names), None)
        elif measure in _EVENTS and any(name in beside for name in _PEOPLE):
            return None  # in the same unit, they would need no setting to give their rates
        is_count = measure in (*_EVENTS, *_PEOPLE)
        if told is None or not (is_count or measure in ("mx", "qx")):
            return None
        if isinstance(told, float):
            return told if is_count else min(told, 1 / told)
        return UNITS[told] if told == "one" or (UNITS[told] > 1) == is_count else None


class InputSettings(FileSettings):
    files: dict[str, FileSettings] = {}  # noqa: RUF012

    def patterns_for(self, path: PurePath) -> list[str]:
        """A pattern may be a file's name, the end of its path, or either with wildcards."""
        ends = ["/".join(path.parts[start:]).casefold() for start in range(len(path.parts))]
        return [
            pattern
            for pattern in self.files
            if any(
                end == pattern.casefold() or fnmatchcase(end, pattern.casefold()) for end in ends
            )
        ]

    def for_file(self, path: PurePath) -> "InputSettings":
        settings = self
        for pattern in self.patterns_for(path):
            settings = settings.model_copy(
                update=self.files[pattern].model_dump(exclude_unset=True)
            )
        return settings
