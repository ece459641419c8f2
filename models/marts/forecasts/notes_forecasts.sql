{{ config(materialized="ephemeral") }}
{% set series = "dataset, geo, sex" %}
{% set run = series ~ ", model, is_backtest" %}

with
    settings as (select * from {{ ref("int_forecast_settings") }} where len(models) > 0),

    asked as (
        select {{ run }}, obstacle, has_counts, ages, widths, years, adjust
        from {{ ref("int_forecast_series") }}
    ),

    fits as (select {{ run }}, remarks, shocks from {{ ref("int_stochastic_fits") }}),

    meanings(remark, kind, text) as (
        values
            (
                'shrunk',
                'adjusted',
                'the counts alone cannot carry its parameters (too few deaths, or cohorts in groups), so it is a Poisson fit that leans on a smooth age schedule and on the trend of the dataset'
            ),
            (
                'filled',
                'adjusted',
                'the few cells with zero deaths take the rate that the other cells imply'
            ),
            (
                'fitted_jump_off',
                'adjusted',
                'too many cells have zero deaths to start from observed rates, so it starts from fitted ones'
            ),
            (
                'not_adjusted',
                'adjusted',
                'no index gives the deaths of every year, so it is not adjusted to them'
            ),
            (
                'leans',
                'info',
                'deaths are few, so it mostly follows the other places of its country, or a common pattern if there are none'
            ),
            ('capped', 'adjusted', 'rates that would pass 1.5 a year are held there'),
            (
                'weak_trend',
                'warning',
                'it explains less than half of the variance, so its trend may be noise'
            ),
            (
                'runaway',
                'warning',
                'a rate halves or doubles every five years or less, so do not rely on this forecast'
            ),
            (
                'no_maximum',
                'warning',
                'maximum likelihood did not converge to a model whose rates stay within reason, so priors were added'
            ),
            (
                'breaks_trend',
                'warning',
                'its cohort effects make rates change at a pace far from that of the years fitted'
            ),
            (
                'not_converged',
                'warning',
                'the fit did not converge, so do not rely on this forecast'
            )
    ),

    -- The blend finds them, in the years that all the models are fitted to.
    shocks as (
        select {{ series }}, is_backtest, array_to_string(shocks, ', ') as shock_years
        from fits
        where len(shocks) > 0
    ),

    by_model as (
        select {{ run }}, remark as code, kind, text
        from (select {{ run }}, unnest(remarks) as remark from fits)
        join meanings using (remark)
        union all
        select
            {{ run }},
            'shock_left_out',
            'adjusted',
            format(
                'deaths were far above their trend in {}, as in a pandemic or a war, so it is fitted to the other years',
                shock_years
            )
        from fits
        join shocks using ({{ series }}, is_backtest)
        where model = 'blend'
        union all
        select
            {{ run }},
            'fitted_through_shock',
            'warning',
            format(
                'it is fitted through {}, when deaths were far above their trend, as in a pandemic or a war. Add such years to forecast.skip_years, or use the table forecasts, which leaves them out',
                shock_years
            )
        from fits
        join shocks using ({{ series }}, is_backtest)
        where model <> 'blend'
        union all
        select
            {{ run }},
            'not_fitted',
            'skipped',
            coalesce(
                obstacle,
                'its counts give no finite forecast, or forecast.clip_cohorts leaves too little to fit'
            )
        from asked
        anti join fits using ({{ run }})
        union all
        select
            {{ run }},
            'cbd_young_ages',
            'warning',
            format(
                'it is a straight line in age, made for ages from 50 or so, and forecast.ages starts at {}',
                ages[1]
            )
        from asked
        where obstacle is null and model = 'cbd' and ages[1] < 40
        union all
        select
            {{ run }},
            'not_adjusted',
            'adjusted',
            'there are rates alone, so it is not adjusted to deaths'
        from asked
        where obstacle is null and adjust = 'deaths' and not has_counts and model <> 'blend'
    ),

    fitted as (
        select distinct {{ series }}, ages, widths, years[-1] as year
        from asked
        where obstacle is null and not is_backtest
    ),

    -- The groups of the last year that the common grid joins to others.
    coarser as (
        select {{ series }}, min(age) as age
        from fitted
        join {{ ref("death_rates") }} using ({{ population_key() }})
        join settings using (dataset)
        where age between ages[1] and to_age and not list_contains(ages, age)
        group by all
    ),

    populations as (
        select distinct {{ series }}, backtest_years
        from {{ ref("life_expectancy") }}
        join settings using (dataset)
    )

select
    {{ series }},
    null::integer as year,
    null::varchar as file,
    kind,
    case
        when model = 'blend'
        then if(is_backtest, 'forecast_backtests', 'forecasts')
        else if(is_backtest, 'backtests', 'forecast_life_tables')
    end as topic,
    model || ': ' || text || '.' as reason,
    code
from by_model
-- What holds of the fit itself is not said again of its backtest.
qualify not is_backtest or count(*) over (partition by {{ series }}, model, text) = 1
union all
select
    {{
        note(
            "no_years_to_fit",
            "skipped",
            "forecast_life_tables",
            "'There are no data within forecast.years and forecast.ages, or all are doubtful.'",
            series,
        )
    }}
from populations
anti join asked using ({{ series }})
union all
select
    {{
        note(
            "backtest_too_long",
            "skipped",
            "backtests",
            "'The series is too short: forecast.backtest_years leaves no year to fit.'",
            series,
        )
    }}
from populations
semi join asked using ({{ series }})
anti join (select * from asked where is_backtest) using ({{ series }})
where backtest_years > 0
union all
select
    {{
        note(
            "common_age_groups",
            "adjusted",
            "forecast_life_tables",
            "format('The models use the age groups common to all their years, which do not set age {} apart.', age)",
            series,
        )
    }}
from coarser
union all
select
    {{
        note(
            "kannisto_extension",
            "info",
            "forecast_life_tables",
            "format('From age {} the forecast is not fitted, but extended by Kannisto''s law.', ages[-1] + widths[-1])",
            series,
        )
    }}
from fitted
where widths[-1] is not null
