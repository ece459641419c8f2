"""Numbers, with a decimal point or a decimal comma."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

# After a number, a mark that it is provisional or has a footnote.
FLAG = r"\s*(?:\*+|\([a-z]+\)|\[[a-z]\]| [beipru]{1,2}|[¹²³⁴⁵⁶⁷⁸⁹]+| \(?\d\))$"
_GAPS = " '’\u00a0\u202f\u2009"
_LIKE_ONE = re.compile(rf"[+-]?[.,]?\d[\d.,{_GAPS}]*(?:e[+-]?\d+)?(?:{FLAG})?", re.IGNORECASE)


def is_number(cell: str) -> bool:
    """By its looks, whichever mark is decimal."""
    return bool(_LIKE_ONE.fullmatch(cell[:100]))


def parse_numbers(cells: pa.Array, decimal: str) -> np.ndarray:
    """NaN for a cell that is no number with this decimal mark."""
    point, group = (r"\.", ",") if decimal == "." else (",", r"\.")
    marks = f"[{group}{_GAPS}]"
    integer = rf"[0-9]+|[1-9][0-9]{{0,2}}({marks}[0-9]{{3}})+"
    number = rf"[+-]?(({integer})({point}[0-9]*)?|{point}[0-9]+)(e[+-]?[0-9]+)?"
    bare = pc.replace_substring(pc.replace_substring_regex(cells, marks, ""), decimal, ".")
    numbers = pc.if_else(pc.match_substring_regex(cells, f"^{number}$"), bare, None)
    if decimal != ".":
        is_stored_number = pc.match_substring_regex(cells, r"^-?[0-9]+\.[0-9]+e[+-]?[0-9]+$")
        numbers = pc.if_else(is_stored_number, cells, numbers)
    return np.array(numbers.cast(pa.float64()).to_numpy(zero_copy_only=False))
