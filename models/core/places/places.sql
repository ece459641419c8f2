with
    -- Of deaths, of people or of births.
    with_counts as (
        select dataset, geo, 'deaths' as kind
        from {{ ref("int_deaths") }}
        union
        select dataset, geo, 'people'
        from {{ ref("int_exposures") }}
        union
        select dataset, geo, 'births'
        from {{ ref("int_births") }}
    ),

    given as (
        select distinct
            dataset,
            geo,
            case
                when measure in ('population', 'exposure')
                then 'people'
                when measure = 'births'
                then 'births'
                else 'deaths'
            end as kind
        from {{ ref("stg_cells") }}
    ),

    summed as (
        select distinct dataset, geo from with_counts anti join given using (dataset, geo, kind)
    )

select
    dataset,
    geo,
    name,
    parent,
    level,
    summed.geo is not null as is_summed,
    depth,
    if(parent is null, null, parent_from) as parent_from
from {{ ref("int_places") }}
left join summed using (dataset, geo)
