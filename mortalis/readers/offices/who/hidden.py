"""The counts of 1 or 2 that some countries hide in the WHO's detailed lists.

They are some 2% of the deaths, but nearly every code has one. Each code's total shows how many it
hides, and the row of all causes how many each age does; the blanks are fitted to both.
"""

import numpy as np
import pandas as pd

from mortalis.readers.offices.who.ages import ALL_AGES, columns_of
from mortalis.readers.offices.who.codes import DETAILED_LISTS
from mortalis.readers.tables.table import Table

_MOST_HIDDEN = 2
_ROUNDS = 30


def with_hidden_spread(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    spread = 0.0
    detailed = rows[rows["list"].isin(DETAILED_LISTS)]
    for (*_, form), own in detailed.groupby(["geo", "year", "sex", "format"], observed=True):
        ages = columns_of(str(form))
        whole, codes = (own[(own["code"] == "AAA") == is_all] for is_all in (True, False))
        counts = codes[ages].to_numpy(float)
        if not np.isnan(counts).any() or (counts[counts > 0] <= _MOST_HIDDEN).any():
            continue  # where small counts are shown, a blank is something else
        of_codes = _totals(codes[ALL_AGES].to_numpy(float), whole[ALL_AGES].max())
        of_ages = whole[ages].max().fillna(np.inf).to_numpy(float)
        letters = codes["code"].astype(str).str[0].to_numpy()
        hidden = _fitted(counts, of_codes, of_ages, letters)
        rows.loc[codes.index, ages] = np.nan_to_num(counts) + hidden
        rows.loc[codes.index, ALL_AGES] = of_codes
        spread += hidden.sum()
    if spread:
        table.source.note(
            "hidden_spread",
            f"Counts under 3 are hidden. Some {spread:,.0f} deaths are spread over those cells, to"
            " agree with the totals of their codes and of their ages. The ages of rare causes are"
            " therefore estimates.",
        )
    return rows


def _totals(of_codes: np.ndarray, of_all: float) -> np.ndarray:
    """A code is listed only if it has a death, so a hidden total is 1 or 2."""
    is_hidden = np.isnan(of_codes)
    mean = (of_all - np.nansum(of_codes)) / max(is_hidden.sum(), 1)
    return np.where(is_hidden, mean if 1 <= mean <= _MOST_HIDDEN else 1, of_codes)


def _fitted(
    counts: np.ndarray, of_codes: np.ndarray, of_ages: np.ndarray, letters: np.ndarray
) -> np.ndarray:
    """Proportional fitting (Deming and Stephan, 1940), from the ages of each letter's deaths."""
    shown = np.nan_to_num(counts)
    pattern = pd.DataFrame(shown).groupby(letters).transform("sum").to_numpy()
    hidden = np.isnan(counts) * np.sqrt(pattern + 0.01)
    by_code = np.maximum(of_codes - shown.sum(axis=1), 0)[:, None]
    by_age = np.maximum(of_ages - shown.sum(axis=0), 0)
    for _ in range(_ROUNDS):
        hidden *= by_code / np.maximum(hidden.sum(axis=1, keepdims=True), 1e-12)
        hidden = np.minimum(hidden, _MOST_HIDDEN)
        hidden *= np.minimum(by_age / np.maximum(hidden.sum(axis=0), 1e-12), 1)
    return hidden
