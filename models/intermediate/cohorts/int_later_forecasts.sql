-- The years past the published ones, which were forecast for living cohorts alone.
with
    longer as (
        select fits.*
        from ({{ slice_of(ref("int_stochastic_fits")) }}) as fits
        join {{ ref("int_forecast_settings") }} using (dataset)
        where year[-1] > {{ last_published_year("last_year") }}
    )

select {{ population_key() }}, model, age, age_width, mx, ax
from ({{ stochastic_rates("longer", is_backtest=false) }})
join {{ ref("int_forecast_settings") }} using (dataset)
where year > {{ last_published_year("last_year") }}
