with
    with_counts as (
        select dataset, geo
        from {{ ref("int_deaths") }}
        union
        select dataset, geo
        from {{ ref("int_exposures") }}
        union
        select dataset, geo
        from {{ ref("int_births") }}
    )

select
    dataset,
    geo,
    name,
    parent,
    level,
    with_counts.geo is not null and not has_rows as is_summed,
    depth,
    if(parent is null, null, parent_from) as parent_from
from {{ ref("int_places") }}
left join with_counts using (dataset, geo)
