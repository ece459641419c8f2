"""Causes of death: standardised rates, and years of potential life lost."""

import altair as alt

from mortalis.report import charts
from mortalis.report.parts import Chart, Choice, Section, Source
from mortalis.report.words import Words

RATES = Source(
    "standardised",
    """
    select dataset, geo, sex, year, cause, standard, round(rate, 1) as standardised,
        round(rate_lower, 1) as lower, round(rate_upper, 1) as upper
    from $standardised_rates
    order by
        arg_max(rate, year) over (partition by dataset, geo, sex, cause) desc, cause, sex, year
    """,
)

_APVP = """
    select dataset, geo, sex, year, cause, first_age || '–' || last_age as counted_ages,
        round(years_lost)::bigint as years_lost, round(mean_years_lost, 1) as mean_years_lost,
        round(standardised_rate, 1) as apvp_rate
    from $apvp
"""
APVP_TOTAL = Source("apvp_total", f"{_APVP} where cause = 'all' order by year")
APVP_CAUSES = Source("apvp_causes", f"{_APVP} where cause <> 'all' order by year, years_lost desc")

DETAILED = Source(
    "detailed",
    """
    select dataset, geo, sex, year, round(deaths)::bigint as cause_deaths,
        if(contains(name, cause), name, name || ' (' || cause || ')') as named_cause,
        round(rate, 1) as standardised, round(rate_lower, 1) as lower, round(rate_upper, 1) as upper
    from $detailed_causes anti join $all_causes using (cause) where rate > 0
    qualify row_number() over (partition by dataset, geo, sex, year order by rate desc, cause) <= 20
    order by year, rate desc, cause
    """,
)

_APVP_TIPS = {"counted_ages": "", "years_lost": ",d", "mean_years_lost": ".1f", "apvp_rate": ",.1f"}


def _rates(words: Words) -> alt.LayerChart:
    x = charts.whole_axis("year", words("year"))
    return charts.band(charts.rows(), x) + charts.lines(
        charts.interval(charts.rows(), words, ",.1f"),
        x,
        charts.value_axis("standardised", words("per_100000"), zero=True),
        charts.tips(words, year="d", cause="", standardised=",.1f", interval=""),
    )


def _apvp_over_time(words: Words) -> alt.LayerChart:
    return charts.lines(
        charts.rows(),
        charts.whole_axis("year", words("year")),
        charts.value_axis("apvp_rate", words("apvp_rate"), zero=True),
        charts.tips(words, year="d", **_APVP_TIPS),
    )


def _apvp_by_cause(words: Words) -> alt.Chart:
    return (
        charts.rows()
        .mark_bar(color=charts.BLUE)
        .encode(
            x=charts.length_axis("years_lost", words("years_lost")),
            y=charts.named_rows("cause"),
            tooltip=charts.tips(words, cause="", **_APVP_TIPS),
        )
        .properties(usermeta={"rowHeight": 26})
    )


def _detailed(words: Words) -> alt.Chart:
    return (
        charts.interval(charts.rows(), words, ",.1f")
        .mark_bar(color=charts.BLUE)
        .encode(
            x=charts.length_axis("standardised", words("standardised")),
            y=charts.named_rows("named_cause", room=alt.ExprRef("min(440, width * 0.8)")),
            tooltip=charts.tips(
                words, named_cause="", cause_deaths=",d", standardised=",.1f", interval=""
            ),
        )
        .properties(usermeta={"rowHeight": 24})
    )


SECTION = Section(
    "causes",
    (
        Chart("standardised", RATES, wide=True, states="standard", draw=_rates, panels="cause"),
        Chart(
            "apvp_total", APVP_TOTAL, needs="apvp_rate", states="counted_ages", draw=_apvp_over_time
        ),
        Chart(
            "apvp_causes", APVP_CAUSES, ("sex", "year"), states="counted_ages", draw=_apvp_by_cause
        ),
        Chart("detailed", DETAILED, ("sex", "year"), wide=True, draw=_detailed),
    ),
    (Choice("year", start="last"),),
)
