-- Results to be wary of, though their data passed screening.
{{ config(materialized="ephemeral") }}

with
    steps as (
        select *, e0 - lag(e0) over years as change, year - lag(year) over years as years_apart
        from {{ ref("life_expectancy") }}
        window years as (partition by dataset, geo, sex order by year)
    )

select
    {{
        note(
            "e0_out_of_range",
            "warning",
            "life_expectancy",
            "'Life expectancy at birth is outside 15 to 95 years.'",
        )
    }}
from steps
where e0 not between 15 and 95 and not is_doubtful
union all
select
    {{
        note(
            "e0_jump",
            "warning",
            "life_expectancy",
            "'Life expectancy at birth jumps by five years or more from the year before.'",
        )
    }}
from steps
where abs(change) >= 5 and years_apart = 1
union all
select
    {{
        note(
            "wide_age_group",
            "warning",
            "life_tables",
            "'An age group is over 20 years wide, so life expectancy may be years off. Do deaths and population have the same groups?'",
        )
    }}
from {{ ref("life_tables") }}
where coalesce(age_width, 100 - age) > 20 and age < 60
group by all
union all
select
    {{
        note(
            "base_year_missing",
            "skipped",
            "life_expectancy",
            "format('There is no life table of base_year, {}, so there are no indices or ratios to it.', min(base_year))",
            "dataset, geo, sex",
        )
    }}
from steps
group by dataset, geo, sex
having not bool_or(year = base_year)
