"""The NumPy twin of the SQL macro `life_table`, for kernels that need e_x inside a loop.

Age is the last axis, and its last position is the open group, whose width is not read.
"""

from typing import NamedTuple

import numpy as np

from python_udfs.arrays import Floats

RADIX = 100_000.0
HIGHEST_QX = 1 - 1e-9


class LifeTable(NamedTuple):
    qx: Floats
    ax: Floats
    lx: Floats
    dx: Floats
    person_years: Floats
    person_years_above: Floats
    ex: Floats


def life_table_from_mx(mx: Floats, ax: Floats, width: Floats) -> LifeTable:
    """Chiang's (1968) conversion; a constant hazard where it would take q to 1."""
    with np.errstate(divide="ignore", invalid="ignore"):
        qx, too_high = width * mx / (1 + (width - ax) * mx), ax * mx >= 1
        ax = np.broadcast_to(ax, qx.shape).astype(float)
        if too_high.any():
            constant_qx = -np.expm1(-width * mx)
            qx = np.where(too_high, constant_qx, qx)
            ax = np.where(too_high, 1 / mx - width * (1 - constant_qx) / constant_qx, ax)
    ax[..., -1] = 1 / mx[..., -1]
    return life_table_from_qx(qx, ax, width)


def life_table_from_qx(qx: Floats, ax: Floats, width: Floats) -> LifeTable:
    """The last `ax` is the life expectancy of the open group."""
    qx = np.minimum(qx, HIGHEST_QX)
    qx[..., -1] = 1
    lx = np.full(qx.shape, RADIX)
    lx[..., 1:] *= np.cumprod(1 - qx[..., :-1], axis=-1)
    dx = lx * qx
    person_years = ax * dx
    person_years[..., :-1] += width[..., :-1] * lx[..., 1:]
    above = np.cumsum(person_years[..., ::-1], axis=-1)[..., ::-1]
    return LifeTable(qx, ax, lx, dx, person_years, above, above / lx)
