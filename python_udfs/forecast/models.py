"""The stochastic models, by their names in the settings."""

from collections.abc import Callable, Iterator

from python_udfs.forecast import poisson_models
from python_udfs.forecast.blend.model import blend
from python_udfs.forecast.fit import Fit
from python_udfs.forecast.lee_carter import lee_carter
from python_udfs.forecast.li_lee import li_lee
from python_udfs.forecast.surface import Options, Surface

# A model gives one fit for each set of series that it treats alike; none for those it cannot fit.
MODELS: dict[str, Callable[[Surface, Options], Iterator[Fit]]] = {
    "lee_carter": lee_carter,
    "lee_carter_poisson": poisson_models.LEE_CARTER_POISSON,
    "renshaw_haberman": poisson_models.RENSHAW_HABERMAN,
    "apc": poisson_models.APC,
    "cbd": poisson_models.CBD,
    "li_lee": li_lee,
    "blend": blend,
}
