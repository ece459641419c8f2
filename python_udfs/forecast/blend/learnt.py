"""The constants that scripts/learn_blend.py draws from fifteen countries' years up to 1989."""

import json
from pathlib import Path
from typing import NamedTuple

import numpy as np

from python_udfs.arrays import Floats

FILE = Path(__file__).with_suffix(".json")
KNOTS = np.array([0.5, 10.5, 20.5, 30.5, 40.5, 50.5, 60.5, 70.5, 80.5, 90.5, 102])


class Learnt(NamedTuple):
    # At the ages KNOTS:
    pace: Floats  # the common yearly change of log rates
    spread: Floats  # the size of a log rate's error
    # The variance of that error, in parts that pass, that add up yearly, and that come of the pace;
    # and of the error that the ages share, which moves life expectancy.
    of_rates: Floats
    of_expectancy: Floats


def learnt() -> Learnt:
    return Learnt(**{name: np.array(v) for name, v in json.loads(FILE.read_text()).items()})


def at_ages(values: Floats, ages: Floats) -> Floats:
    return np.interp(ages, KNOTS, values)
