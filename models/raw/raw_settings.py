"""One row for each dataset, with its settings as JSON."""

from typing import Any

import pandas as pd

from mortalis.common.paths import data_folder
from mortalis.pipeline.freshness import fingerprint
from mortalis.readers.datasets import find_datasets


def model(dbt: Any, session: Any) -> pd.DataFrame:
    datasets = find_datasets(data_folder())
    rows = [(d.name, d.folder.as_posix(), d.settings.model_dump_json()) for d in datasets]
    settings = pd.DataFrame(rows, columns=["dataset", "folder", "settings"])
    return settings.assign(fingerprint=fingerprint(datasets))
