{{ config(materialized="ephemeral") }}
{% set series = "dataset, geo, sex" %}

with
    unprojected as (
        select dataset
        from {{ ref("raw_settings") }}
        -- A folder of reference tables has nothing to project.
        semi join {{ ref("life_expectancy") }} using (dataset)
        anti join {{ ref("int_logit_fits") }} using (dataset)
        where {{ setting("projection.target_year") }} is not null
    ),

    without_recipe as (
        select dataset
        from {{ ref("raw_settings") }}
        semi join {{ ref("life_expectancy") }} using (dataset)
        anti join {{ ref("int_recipe_series") }} using (dataset)
        where {{ setting("perm_recipe.reference") }} is not null
    ),

    left_open as (
        select dataset, geo, sex, method, max(age) as last_age
        from {{ ref("base_tables") }}
        group by all
        having max(qx) < 1
    )

select {{ note("logit_not_fitted", "skipped", "forecast_life_tables", "problem", series) }}
from {{ ref("int_logit_fits") }}
where problem is not null
union all
select
    {{
        note(
            "logit_no_tables",
            "skipped",
            "forecast_life_tables",
            "'No logit projection: no life table has the sexes, places and years that projection names.'",
            "dataset",
        )
    }}
from unprojected
union all
select
    {{
        note(
            "recipe_not_fitted",
            "skipped",
            "base_tables",
            "format('No table by the PERM/F-2000 recipe: {}.', obstacle)",
            series,
        )
    }}
from {{ ref("int_recipe_series") }}
where obstacle is not null
union all
select
    {{
        note(
            "recipe_no_tables",
            "skipped",
            "base_tables",
            "'No table by the PERM/F-2000 recipe: no life table is of perm_recipe.years.'",
            "dataset",
        )
    }}
from without_recipe
union all
select
    {{
        note(
            "base_table_open",
            "warning",
            "cohort_life_tables",
            "format('The base table {} ends at {} with q below 1. That q is kept for all older ages, which raises annuities.', method, last_age)",
            series,
        )
    }}
from left_open
union all
select distinct
    {{
        note(
            "no_living_cohorts",
            "skipped",
            "cohort_life_tables",
            "format('No living cohorts from the forecasts of {}: {}.', model, obstacle)",
            "dataset",
        )
    }}
from {{ ref("int_living_series") }}
where obstacle is not null
union all
select distinct
    {{
        note(
            "trend_carried_on",
            "adjusted",
            "cohort_life_tables",
            "format('The forecast of {} ends in {}. Cohorts that live longer keep the pace of its last {} years at each age.', model, last_forecast, trend_years)",
            "dataset",
        )
    }}
from {{ ref("int_living_series") }}
where obstacle is null and to_cohort + open_age > last_forecast
union all
select distinct
    {{
        note(
            "cohorts_from_groups",
            "adjusted",
            "cohort_life_tables",
            "format('The forecast of {} is in age groups. In cohort tables each single age takes the rate of its group.', model)",
            "dataset",
        )
    }}
from {{ ref("int_living_series") }}
where obstacle is null and has_groups
union all
select
    {{
        note(
            "cohorts_too_long_lived",
            "warning",
            "cohort_life_tables",
            "format('By {}, cohorts born from {} to {} live past 105 on average. Do not price on them; try another model, or older ages alone.', method, min(cohort), max(cohort))",
            series,
        )
    }}
from {{ ref("cohort_life_tables") }}
where age <= 80 and age + ex > 105
group by {{ series }}, method
