-- Why each series has its fate, with what its single cells are judged by.
with
    fates as (
        select *
        from {{ ref("int_death_fates") }}
        union all by name
        select *
        from {{ ref("int_people_fates") }}
    )

select
    fates.*,
    coalesce(known, 0) as known,
    unknown_factor,
    total_gap,
    stated_total is not null and total_gap = 0 and hidden_cells = 0 as is_confirmed_by_total
from fates
join {{ ref("stg_series") }} as series on {{ alike("series", "fates", series_key()) }}
