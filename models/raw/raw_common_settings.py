"""One row: the data folder's own settings, for the reference tables, which have no folder."""

from typing import Any

import pandas as pd

from mortalis.common.paths import data_folder
from mortalis.settings.file import SettingsFile


def model(dbt: Any, session: Any) -> pd.DataFrame:
    dbt.ref("raw_settings")  # which reports any mistake in the file first
    data = data_folder()
    settings = SettingsFile(data.parent if data.is_file() else data).common(
        "annuities", "generational"
    )
    return pd.DataFrame({"dataset": ["per2020"], "settings": [settings.model_dump_json()]})
