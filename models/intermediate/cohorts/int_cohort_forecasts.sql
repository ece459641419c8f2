-- The published forecasts, and the later years that were forecast for living cohorts alone.
{{ config(materialized="ephemeral") }}

with
    longer as (
        select fits.*
        from {{ ref("int_stochastic_fits") }} as fits
        join {{ ref("int_forecast_settings") }} using (dataset)
        where year[-1] > {{ last_published_year("last_year") }}
    )

select {{ population_key() }}, model, age, age_width, mx, ax, qx
from {{ ref("forecast_life_tables") }}
where model <> 'blend'
union all by name
select {{ population_key() }}, model, age, age_width, mx, ax, qx
from {{ ref("forecasts") }}
union all by name
select {{ population_key() }}, model, age, age_width, mx, ax
from ({{ stochastic_rates("longer", is_backtest=false) }})
join {{ ref("int_forecast_settings") }} using (dataset)
where year > {{ last_published_year("last_year") }}
