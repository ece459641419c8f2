"""The Balearic study's closure: those who reach 100 live half a year more."""

import numpy as np
from support import Real, csv

HALF_YEAR = "graduation: {closure: half_year}"


def constant_hazard(open_age):
    """q is 0.2 at every age, and life expectancy 4.5."""
    return csv(year=2000, age=np.arange(50, open_age + 1), deaths=2000, exposure=9000)


DATASETS = {
    "closed_as_observed": {"counts.csv": constant_hazard(100)},
    "closed_at_100": {"counts.csv": constant_hazard(100), "mortalis.yml": HALF_YEAR},
    "closed_too_young": {"counts.csv": constant_hazard(85), "mortalis.yml": HALF_YEAR},
}
REAL_DATASETS = {"spain_half_year": {"files": Real("data/ine_spain"), "mortalis.yml": HALF_YEAR}}
