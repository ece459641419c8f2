-- One row for each fit that the settings ask for, and for the blend, with the reason if it cannot
-- be made.
{{ config(materialized="view") }}
{% set run = "dataset, geo, sex, is_backtest" %}
{% set fewest_years, fewest_ages = "if(model= 'blend', 3, 5)", 3 %}

with
    settings as (
        select *, unnest(list_distinct(list_append(models, 'blend'))) as model
        from {{ ref("int_forecast_settings") }}
        join {{ ref("int_generational_settings") }} using (dataset)
    ),

    cells as (select * from {{ ref("int_forecast_cells") }}),

    pools as (
        select *, 'li_lee' as model
        from {{ ref("int_li_lee_pools") }}
        union all by name
        select *, 'blend' as model
        from {{ ref("int_blend_pools") }}
    ),

    held_out as (
        select
            dataset, geo, sex, true as is_backtest, list_sort(list(distinct year)) as held_out_years
        from cells
        where is_held_out
        group by all
    ),

    runs as (
        select
            *,
            coalesce(until_year, years[-1] + 30) as published_until,
            -- Living cohorts need rates for life. Lee-Carter's lines can be carried on without
            -- the model.
            if(
                model not like 'lee_carter%'
                and wants_cohorts
                and (list_max(widths) = 1 or last_cohort is not null),
                coalesce(last_cohort, years[-1]) + if(widths[-1] is null, ages[-1], 110),
                null
            ) as needed_until,
            coalesce(
                held_out_years,
                generate_series(years[-1] + 1, greatest(published_until, needed_until))
            ) as forecast_years
        from {{ ref("int_forecast_surfaces") }}
        join settings using (dataset)
        left join held_out using ({{ run }})
    )

select
    {{ run }},
    model,
    hash(
        dataset, model, is_backtest, has_counts, years, ages, widths, forecast_years, pool is null
    ) as kind,
    has_counts,
    years,
    ages,
    widths,
    forecast_years,
    published_until,
    -- The years after the published ones serve living cohorts, which need only their rates.
    if(is_backtest, len(forecast_years), published_until - years[-1]) as years_with_limits,
    len(forecast_years) > years_with_limits as has_later_years,
    deaths,
    exposure,
    trend,
    credibility,
    borrowed_deaths,
    pool,
    pooled_deaths,
    pooled_exposure,
    adjust,
    jump_off,
    clip_cohorts,
    case
        when len(years) < {{ fewest_years }}
        then
            format(
                'the series is too short; it needs {} years of data, and has {}',
                {{ fewest_years }},
                len(years)
            )
        when len(ages) < {{ fewest_ages }}
        then
            format(
                'it needs {{ fewest_ages }} age groups within forecast.ages, and has {}', len(ages)
            )
        when total_deaths = 0 and (model <> 'blend' or pool is null)
        then 'there are no deaths at these ages and years'
        when not has_counts and model not in ('lee_carter', 'li_lee', 'blend')
        then 'it needs deaths and exposure in every year, and some have rates alone'
        when model = 'li_lee' and pool is null
        then 'no other sex or region has the same years and ages'
        when published_until <= years[-1] and not is_backtest
        then format('forecast.until is not after {}, the last year of data', years[-1])
    end as obstacle
from runs
left join pools using ({{ run }}, model)
