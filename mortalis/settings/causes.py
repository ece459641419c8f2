"""The user's own groups of causes."""

from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field

from mortalis.common.reference import reference_rows
from mortalis.settings.section import Section


def _is_free(name: str) -> str:
    if name.lower() in {row["cause"] for row in reference_rows("ref_causes")}:
        raise ValueError(f"{name} is one of the built-in groups; choose another name")
    return name


def _as_codes(codes: object) -> object:
    listed = codes if isinstance(codes, list | tuple) else [codes]
    if any(isinstance(code, int | float) for code in listed):  # YAML reads 010 as 8
        raise ValueError('put a code of digits in quotes, as in ["162"]')
    return listed


Codes = Annotated[tuple[str, ...], BeforeValidator(_as_codes), Field(min_length=1)]


class CauseSettings(Section):
    groups: dict[Annotated[str, AfterValidator(_is_free)], Codes] = {}  # noqa: RUF012
