"""The HMD's deaths and exposures in the reference data's `countries/`, one folder a country."""

from pathlib import Path

import pandas as pd


def read_countries(reference: Path) -> pd.DataFrame:
    """geo, sex, year, age, deaths and exposure, in that order of rows.

    `geo` is the folder's name, and `sex` is female or male. Ages run from 0 to 110, which is open.
    A year with a missing count is left out.
    """
    folders = sorted(path for path in (reference / "countries").iterdir() if path.is_dir())
    counts = pd.concat(
        {
            folder.name: pd.DataFrame(
                {"deaths": _read(folder, "Deaths"), "exposure": _read(folder, "Exposures")}
            )
            for folder in folders
        },
        names=["geo"],
    )
    key = ["geo", "sex", "year"]
    is_whole = counts.notna().all(axis=1).groupby(key).transform("all")
    return counts[is_whole].reorder_levels([*key, "age"]).sort_index().reset_index()


def _read(folder: Path, measure: str) -> pd.Series:
    [file] = folder.glob(f"*{measure}_1x1*")
    table = pd.read_csv(file, sep=r"\s+", skiprows=2, na_values=".", dtype={"Age": str})
    table = table.rename(columns=str.lower)
    table["age"] = table["age"].str.rstrip("+").astype(int)
    by_sex = table.set_index(["year", "age"])[["female", "male"]]
    return by_sex.rename_axis(columns="sex").stack()
