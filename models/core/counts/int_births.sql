-- One row for each population and year: its births, given whole or by month, or summed from its
-- parts.
{{ config(materialized="ephemeral") }}

with
    yearly_births as (
        select
            {{ population_key() }},
            0 as age,
            null::integer as age_width,
            coalesce(
                max(value) filter (where date is null), if(count(date) in (1, 12), sum(value), null)
            ) as births
        from {{ ref("stg_cells") }}
        where measure = 'births'
        group by {{ population_key() }}
        having births > 0
    )

select *
from yearly_births
union all by name
({{ missing_wholes("yearly_births", "dataset, year", ["births"]) }})
