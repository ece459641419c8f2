-- One row for each place and year that stands for a longer or a shifted period: one for its deaths
-- or rates, and one for its people.
with
    given as (
        select distinct {{ population_key() }}, measure, period_start, period_end
        from {{ ref("raw_observations") }}
        where period_start is not null and measure <> 'births'
    ),

    -- A place that the files do not give can only be a sum, and has the period of its parts.
    with_data as (
        select distinct dataset, geo as whole_geo
        from {{ ref("stg_cells") }}
        semi join given using (dataset)
    ),

    placed as (
        select *
        from ({{ within_wholes("given") }})
        anti join with_data using (dataset, whole_geo)
        union all by name
        select *, geo as whole_geo
        from given
    )

select
    dataset,
    whole_geo as geo,
    year,
    measure in ('population', 'exposure') as is_of_people,
    min(period_start) as period_start,
    max(period_end) as period_end,
    floor(min(period_start))::integer || '-' || (ceil(max(period_end))::integer - 1) as label,
    count(distinct(period_start, period_end)) as versions
from placed
group by all
