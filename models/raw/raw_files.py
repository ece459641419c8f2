"""One row for each input file. Reading them fills the schema `landing`."""

import os
from typing import Any


def model(dbt: Any, session: Any) -> Any:
    if not os.environ.get("MORTALIS_COMMAND"):  # `mortalis build` reads them while dbt loads
        from mortalis.common.paths import data_folder
        from mortalis.pipeline.freshness import fingerprint
        from mortalis.pipeline.landing import land
        from mortalis.readers.datasets import find_datasets

        datasets = find_datasets(data_folder())
        land(session, data_folder(), datasets, fingerprint(data_folder(), datasets))
    return session.sql("from landing.files")
