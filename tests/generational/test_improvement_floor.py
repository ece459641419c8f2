"""The margin that PERM/F-2000 P puts on λ: constant and positive up to age 91."""

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError
from support import makeham, reference_folder

from mortalis.settings import Settings

AGES = np.arange(101)
SEXES = ("female", "male")


def decades(improvement):
    """Life tables whose q falls at the pace `improvement(sex)`."""
    rows = [
        pd.DataFrame({"sex": sex, "year": year, "age": AGES}).assign(
            qx=makeham(AGES) * np.exp(-improvement(sex) * (year - 1990))
        )
        for sex in SEXES
        for year in (1970, 1980, 1990)
    ]
    return pd.concat(rows).to_csv(index=False)


def slow_but_for_children():
    return decades(lambda sex: np.where(AGES < 10, 0.04, 0.004))


def official(table, sex):
    tables = pd.read_csv(reference_folder() / "published/spanish_annuity_tables.csv")
    return tables[(tables["table"] == table) & (tables["sex"] == sex)].set_index("age")


def at_the_pace_of_table_c():
    return decades(lambda sex: official("perm_f_2000c", sex)["improvement"][AGES].to_numpy())


def recipe(tables, settings):
    return {"q.csv": tables, "mortalis.yml": f"perm_recipe: {{base_year: 2000, {settings}}}"}


DATASETS = {
    "floor": recipe(
        slow_but_for_children, "improvement_margin: -0.001, improvement_floor: {male: 0.02}"
    ),
    "floor_by_age": recipe(slow_but_for_children, "improvement_floor: {20: 0.03, 60: 0.01}"),
}
REAL_DATASETS = {
    "floor_of_table_p": recipe(
        at_the_pace_of_table_c,
        "improvement_floor: {male: 0.015, female: {80: 0.025, 90: 0.015, 91: 0.015, 101: 0}}",
    )
}


def test_one_number_holds_up_to_91_and_fades_by_101(invented):
    factors = invented.by_age("base_tables", "floor", sex="male")["improvement"]
    assert list(factors.loc[10:91]) == pytest.approx([0.02] * 82)
    assert list(factors[[92, 96, 101, 110]]) == pytest.approx([0.018, 0.01, 0, 0])


def test_a_faster_trend_is_kept(invented):
    factors = invented.by_age("base_tables", "floor", sex="male")["improvement"]
    assert list(factors[[5, 100]]) == pytest.approx([0.039, 0.003])


def test_a_sex_with_no_floor_keeps_its_factors_even_below_zero(invented):
    factors = invented.by_age("base_tables", "floor", sex="female")["improvement"]
    assert list(factors[[50, 110]]) == pytest.approx([0.003, -0.001])


def test_the_floor_leaves_the_base_year_as_it_is(invented):
    qx = invented.by_age("base_tables", "floor", sex="male")["qx"]
    assert qx[50] == pytest.approx(makeham(50) * np.exp(-0.04))


@pytest.mark.parametrize("sex", SEXES)
def test_a_floor_by_age_is_linear_between_its_ages_and_level_outside(invented, sex):
    factors = invented.by_age("base_tables", "floor_by_age", sex=sex)["improvement"]
    assert list(factors[[15, 30, 110]]) == pytest.approx([0.03, 0.025, 0.01])


@pytest.mark.parametrize("sex", SEXES)
def test_a_floor_turns_the_factors_of_perm_f_2000_c_into_those_of_p(real, sex):
    ours = real.by_age("base_tables", "floor_of_table_p", sex=sex)["improvement"]
    theirs = official("perm_f_2000p", sex)["improvement"]
    assert list(ours[theirs.index]) == pytest.approx(list(theirs), abs=1e-9)


@pytest.mark.parametrize("floor", [1.5, -0.01, "1.5%", {"men": 0.015}, {"male": {}}, {91: 1.5}])
def test_a_floor_that_is_no_yearly_factor_is_refused(floor):
    with pytest.raises(ValidationError, match="improvement_floor"):
        Settings.model_validate({"perm_recipe": {"improvement_floor": floor}})
