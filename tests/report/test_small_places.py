"""The ranking of places that are too small to be ranked on their own deaths."""

import pandas as pd
import pytest
from support import ABRIDGED, makeham

PEOPLE = {"City": 1e6, "Hamlet": 1, **{f"Village {number}": 100 + number for number in range(10)}}
COUNTS = pd.concat(
    pd.DataFrame(
        {
            "geo": geo,
            "year": 2020,
            "age": ABRIDGED,
            "deaths": (people * makeham(ABRIDGED)).round(),
            "population": people,
        }
    )
    for geo, people in PEOPLE.items()
)
DATASETS = {"report_villages": {"counts.csv": COUNTS.to_csv(index=False)}}


@pytest.mark.parametrize(
    ("language", "words"),
    [("en", "small-area estimates"), ("es", "áreas pequeñas"), ("ca", "àrees petites")],
)
def test_small_places_are_ranked_by_their_estimates_and_the_page_says_so(
    invented, report, read, language, words
):
    reader = read(report(invented, "--dataset", "report_villages", "--lang", language))
    dots = pd.DataFrame(reader.plotted("ranking", "symbol")).set_index("geo")
    expected = invented.rows("small_area_life_expectancy", "report_villages").set_index("geo").e0
    expected["City"] = invented.row("life_expectancy", "report_villages", geo="City").e0
    assert dots.value.to_dict() == pytest.approx(expected.to_dict(), abs=0.005)
    assert set(dots.index[~dots.figures.str.contains(words)]) == {"City"}
    assert words in reader.text("#figure-ranking figcaption")
