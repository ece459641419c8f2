"""Minimises many small, separate losses at once: Fisher scoring with Marquardt's (1963) damping.

Each row of `theta` is one problem. A row leaves the loop as soon as it settles, so a few hard ones
cost little.
"""

from collections.abc import Callable

import numpy as np

from python_udfs.arrays import Booleans, Floats, Integers

# Both take the parameters of some rows, and those rows' positions.
Loss = Callable[[Floats, Integers], Floats]
GradientAndInformation = Callable[[Floats, Integers], tuple[Floats, Floats]]

SETTLED_STEP = 1e-5
_FLAT = 1e-12  # rounding leaves 1e-14 of a ridge's curvature; true minima have 1e-9 or more
_LEAST_DAMPING, _MOST_DAMPING = 1e-13, 1e6


def minimise(
    start: Floats, loss: Loss, derivatives: GradientAndInformation, iterations: int = 300
) -> tuple[Floats, Booleans]:
    """The parameters, and whether each row converged. Parameters must be of order one."""
    theta, converged = start.copy(), np.zeros(len(start), dtype=bool)
    damping = np.full(len(start), 1e-7)
    with np.errstate(all="ignore"):
        best = loss(theta, np.arange(len(theta)))
        rows = np.flatnonzero(np.isfinite(best))
        for _ in range(iterations):
            if not len(rows):
                break
            gradient, information = derivatives(theta[rows], rows)
            full_step = _step(gradient, information, np.full(len(rows), _LEAST_DAMPING))
            # A small step is not enough: one that damping has shortened says nothing of a minimum.
            settled = np.abs(full_step).max(axis=1) < SETTLED_STEP
            theta[rows[settled]] += full_step[settled]
            # Nor is a point on a flat ridge, whose parameters the data do not fix.
            flattest = np.linalg.eigvalsh(_scaled(information[settled])[0])[:, 0]
            converged[rows[settled]] = flattest > _FLAT

            going = ~settled & np.isfinite(full_step).all(axis=1)
            rows = rows[going]
            trial = theta[rows] + _step(gradient[going], information[going], damping[rows])
            reached = loss(trial, rows)
            better = reached < best[rows]
            theta[rows[better]], best[rows[better]] = trial[better], reached[better]
            damping[rows] = np.maximum(damping[rows] * np.where(better, 0.2, 10), _LEAST_DAMPING)
            rows = rows[damping[rows] < _MOST_DAMPING]
    return theta, converged


def _step(gradient: Floats, information: Floats, damping: Floats) -> Floats:
    scaled, scale = _scaled(information)
    scaled += damping[:, None, None] * np.eye(gradient.shape[1])
    step: Floats = -np.linalg.solve(scaled, (gradient / scale)[..., None])[..., 0] / scale
    return step


def _scaled(information: Floats) -> tuple[Floats, Floats]:
    """To a diagonal of ones, and the scale: NaN where a parameter has no effect on the loss."""
    scale = np.sqrt(np.einsum("nii->ni", information))
    scaled = information / (scale[:, :, None] * scale[:, None, :])
    unusable = ~np.isfinite(scaled).all(axis=(1, 2))
    scaled[unusable], scale[unusable] = np.eye(scale.shape[1]), np.nan
    return scaled, scale


def poisson_loss(deaths: Floats, exposure: Floats, mx: Floats) -> Floats:
    """Half the deviance of each row; NaN where a rate is not positive."""
    crude = np.where(deaths > 0, deaths / exposure, 1)
    loss: Floats = (exposure * mx - deaths - deaths * np.log(mx / crude)).sum(axis=1)
    return loss
