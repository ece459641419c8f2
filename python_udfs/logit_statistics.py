"""How well a straight line fits the logits, by the textbook theory of least squares."""

import numpy as np
from scipy.special import stdtr, stdtrit

from python_udfs.arrays import Floats
from python_udfs.logit_path import Line

ROUNDING = 1e-10  # a spread of logits below this is none

STATISTICS = [
    "r_squared",
    "residual_se",
    *(
        f"{coefficient}_{statistic}"
        for coefficient in ("intercept", "slope")
        for statistic in ("se", "t", "p", "lower", "upper")
    ),
]


def line_statistics(line: Line, years: Floats, logits: Floats) -> dict[str, float]:
    """Some of STATISTICS: level logits have no R², and a line through every point has no t."""
    freedom = len(years) - 2
    residuals = logits - line.logit(years)
    residual_se = np.sqrt(residuals @ residuals / freedom)
    found = {"residual_se": float(residual_se)}
    if logits.std() > ROUNDING:
        found["r_squared"] = 1 - residuals.var() / logits.var()

    slope_se = residual_se / np.sqrt(len(years) * years.var())
    intercept_se = slope_se * np.sqrt((years**2).mean())
    for name, value, se in [
        ("intercept", line.intercept.item(), intercept_se),
        ("slope", line.slope.item(), slope_se),
    ]:
        margin = stdtrit(freedom, 0.975) * se
        found |= {
            f"{name}_se": se,
            f"{name}_lower": value - margin,
            f"{name}_upper": value + margin,
        }
        if residual_se > ROUNDING:
            found |= {f"{name}_t": value / se, f"{name}_p": 2 * stdtr(freedom, -abs(value / se))}
    return found
