"""The parameters and the fit of the models that the settings name."""

import altair as alt

from mortalis.report import charts
from mortalis.report.parts import Chart, Choice, Section, Source, Table
from mortalis.report.words import Words

PARAMETERS = Source(
    "parameters",
    """
    select dataset, geo, sex, model, term as parameter, position, round(value, 5) as value
    from $model_parameters
    order by sex, model, coalesce(list_position(['ax', 'bx', 'kt'], term), 9), term, position
    """,
)

FITS = Source(
    "fits",
    """
    select dataset, geo, sex, model, first_year || '–' || last_year as fitted_years,
        round(variance_explained, 3) as variance_explained, round(deviance) as deviance,
        parameters, round(aic) as aic, round(bic) as bic, round(drift, 3) as drift,
        converged
    from $model_fits order by sex, model
    """,
)


def _parameters(words: Words) -> alt.LayerChart:
    return charts.lines(
        charts.rows(),
        charts.whole_axis("position", "{unit}"),
        charts.value_axis("value", words("value")),
        [alt.Tooltip("position:Q", title="{unit}", format="d"), *charts.tips(words, value=",.5f")],
    )


_FIT = (
    {"model": "", "fitted_years": "", "converged": "", "variance_explained": ".1%"}
    | dict.fromkeys(("deviance", "parameters", "aic", "bic"), ",d")
    | {"drift": ".3f"}
)

SECTION = Section(
    "fitted_models",
    (
        Chart(
            "parameters",
            PARAMETERS,
            ("sex", "model"),
            wide=True,
            draw=_parameters,
            panels="parameter",
        ),
        Table("fits", FITS, wide=True, columns=_FIT),
    ),
    (Choice("model"),),
)
