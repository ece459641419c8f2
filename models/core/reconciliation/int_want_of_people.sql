-- Why a population's deaths would meet no people. A series of deaths may start before that of the
-- people, or end after it, and that is no flaw.
{{ config(materialized="ephemeral") }}

with
    people as (
        select distinct {{ population_key() }}, true as has_people from {{ ref("int_exposures") }}
    ),

    flawed as (
        select distinct {{ population_key() }}, true as has_flawed_people
        from {{ ref("stg_series") }}
        where measure in ('population', 'exposure') and not (is_complete or is_extract)
    ),

    of_places as (
        select dataset, geo, [min(year), max(year)] as place_years from people group by all
    ),

    of_datasets as (
        select dataset, [min(year), max(year)] as dataset_years from people group by all
    ),

    populations as (
        select *, coalesce(place_years, dataset_years) as years
        from (select distinct {{ population_key() }} from {{ ref("stg_series") }})
        left join of_places using (dataset, geo)
        left join of_datasets using (dataset)
    )

select
    {{ population_key() }},
    coalesce(has_people, false) as has_people,
    if(
        has_people or has_flawed_people or year between years[1] and years[2],
        'no_people',
        'year_without_people'
    ) as for_want_of_people
from populations
left join people using ({{ population_key() }})
left join flawed using ({{ population_key() }})
