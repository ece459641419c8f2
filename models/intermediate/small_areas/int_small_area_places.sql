-- The places that have nine or more others of their level in their dataset.
with
    places as (
        select dataset, geo
        from {{ ref("int_death_rates") }}
        union
        select dataset, geo
        from {{ ref("int_given_rates") }}
    )

select
    dataset,
    places.geo,
    -- A code that is not in the reference list shows its level by its form, as NUTS codes do.
    case
        when known.level <> 'other'
        then known.level
        when regexp_full_match(known.geo, '[A-Z]{2}')
        then 'country'
        when regexp_full_match(known.geo, '[A-Z]{2}[0-9]')
        then 'nuts1'
        when regexp_full_match(known.geo, '[A-Z]{2}[0-9A-Z][0-9]')
        then 'region'
        when regexp_full_match(known.geo, '[A-Z]{2}[0-9A-Z][0-9][0-9A-Z]')
        then 'province'
        else 'other'
    end as tier
from places
join {{ ref("geographies") }} as known on known.geo = places.geo::varchar
where known.level <> 'aggregate'
qualify count(*) over (partition by dataset, tier) >= 10
