"""Sound input drawn from a seed, and the ways in which people add to it or spoil it."""

import numpy as np
import pandas as pd
from support import ABRIDGED, makeham

KEY = ["geo", "sex", "year", "cause", "first", "end"]
OPEN = 999
CAUSES = {"C00-D48": 0.25, "I00-I99": 0.3, "J00-J99": 0.1, "Other causes": 0.35}
NAMES = ["Alder", "Birch", "Cedar", "Damson", "Elm", "Fir", "Gorse"]
GRIDS = [ABRIDGED, list(range(0, 95, 5)), list(range(96))]


def sound(random):
    """Deaths and people, with each group's first age and its end."""
    starts = np.array(GRIDS[random.integers(len(GRIDS))])
    ends, widths = [*starts[1:], OPEN], np.diff([*starts, starts[-1] + 6])
    causes = CAUSES if random.random() < 0.4 else {"": 1}
    sexes = [["female", "male"], ["male"], ["total"]][random.integers(3)]
    years, deaths, people = range(2019 - random.integers(2), 2020), [], []
    for geo in NAMES[: random.integers(2, len(NAMES) + 1)]:
        size = random.uniform(300, 3000) * widths * np.exp(-((starts / 88) ** 6))
        rates = makeham(starts + widths / 2, random.uniform(0.85, 1.15))
        for sex in sexes:
            for year in years:
                cells = {"geo": geo, "sex": sex, "year": year, "first": starts, "end": ends}
                people.append(pd.DataFrame({**cells, "cause": "", "n": random.poisson(size)}))
                for cause, share in causes.items():
                    count = random.poisson(size * rates * share)
                    deaths.append(pd.DataFrame({**cells, "cause": cause, "n": count}))
    return pd.concat(deaths, ignore_index=True), pd.concat(people, ignore_index=True)


def _sum(rows, **labels):
    return rows.assign(**labels).groupby(KEY, as_index=False, sort=False).n.sum()


def with_more(tables, random):
    """With totals, wider groups, parents and repeated rows, none of which says anything new."""
    places = list(tables[1].geo.unique())
    wants = dict(
        zip(
            ["causes", "sexes", "region", "top", "ages"],
            (random.random(5) < 0.6).tolist(),
            strict=True,
        )
    )
    region = list(random.choice(places, 2, replace=False)) if len(places) > 3 else []
    top = random.choice(["Total", "The county", "Everywhere"])
    all_causes = random.choice(["All causes", "Total deaths", "Everything"])
    wide = [(0, 15), (15, 65), (65, OPEN), (0, 65), (80, OPEN), (45, 55)]
    wide = [wide[at] for at in random.choice(len(wide), random.integers(4), replace=False)]
    grown = []
    for rows in tables:
        if wants["causes"] and rows.cause.nunique() > 1:
            rows = pd.concat([rows, _sum(rows, cause=all_causes)])
        if wants["sexes"] and rows.sex.nunique() > 1:
            rows = pd.concat([rows, _sum(rows, sex="total")])
        wholes = [_sum(rows[rows.geo.isin(region)], geo="The valley")] * wants["region"]
        rows = pd.concat([rows, *wholes, *[_sum(rows, geo=top)] * wants["top"]])
        groups = [
            _sum(rows[(rows["first"] >= a) & (rows.end <= b)], first=a, end=b) for a, b in wide
        ]
        rows = pd.concat([rows, *groups, *[_sum(rows, first=-1, end=-1)] * wants["ages"]])
        again = rows.sample(frac=0.05, random_state=random)
        grown.append(pd.concat([rows, again], ignore_index=True))
    return grown


def spoilt(tables, random):
    """With a few rows taken away or mislabelled. Two rows of one cell would stop the build."""
    tables = [rows.copy() for rows in tables]
    for _ in range(random.integers(1, 5)):
        rows = tables[which := int(random.random() >= 0.7)]
        at = random.choice(rows.index)
        first, end = rows["first"][at], rows.end[at]
        match random.integers(6):
            case 0:
                rows = rows.drop(at)
            case 1:
                rows.loc[at, "end"] = min(end + 10, OPEN) if end < 100 else first + 5
            case 2:
                rows.loc[at, "first"] = max(first - 10, 0)
            case 3:
                rows.loc[at, "geo"] += "x"
            case 4:
                rows.loc[at, "end"] = OPEN
            case 5:
                rows = rows[(rows.geo != rows.geo[at]) | (rows["first"] > first)].copy()
        tables[which] = rows
    return [rows.drop_duplicates(KEY, keep=False) for rows in tables]


def as_files(tables):
    files = {}
    for rows, measure in zip(tables, ["deaths", "population"], strict=True):
        ages = [
            "total" if a < 0 else f"{a}+" if b == OPEN else f"{a}-{b - 1}"
            for a, b in zip(rows["first"], rows.end, strict=True)
        ]
        rows = rows.assign(age=ages).drop(columns=["first", "end"]).rename(columns={"n": measure})
        rows = rows if rows.cause.any() else rows.drop(columns="cause")
        files[f"{measure}.csv"] = rows.to_csv(index=False)
    return files
