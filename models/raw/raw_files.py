"""One row for each input file. Reading them fills the schema `landing`."""

from typing import Any

import pandas as pd

from mortalis.common.paths import data_folder
from mortalis.readers.datasets import find_datasets
from mortalis.readers.landing import land


def model(dbt: Any, session: Any) -> pd.DataFrame:
    # The fingerprint comes first, so that a file changed in between is read by the next build.
    dbt.ref("raw_settings")
    return land(find_datasets(data_folder()), session)
