"""A table in a format that lists its dimensions, and says things about itself."""

from dataclasses import dataclass

import pandas as pd


@dataclass
class Cube:
    dimensions: list[str]
    cells: pd.DataFrame  # a grid with no header: a column for each dimension, then the values
    titles: list[str]
    publisher: str | None = None
