"""The usual shape of mortality by single age, which estimates bend to fit the data."""

from functools import cache
from pathlib import Path

import numpy as np

from python_udfs.arrays import Floats

STANDARD_FILE = Path(__file__).with_name("standard.csv")
LAST_AGE = 110


@cache
def standard_mx() -> Floats:
    """Ages 0 to 110 and over. `scripts/fit_old_ages.py` writes it."""
    return np.loadtxt(STANDARD_FILE, delimiter=",", skiprows=1, usecols=1)
