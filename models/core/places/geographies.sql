with
    places as (select * replace (geo::varchar as geo) from {{ ref("int_places") }}),

    -- A code such as GA is Gabon's unless every dataset that has it means something else.
    others as (
        select
            geo,
            min(name) as name,
            if(bool_and(level = 'aggregate'), 'aggregate', 'other') as level,
            min(country) filter (where parent_from = 'code') as parent
        from places
        where geo <> 'ES'  -- that of the regulator's tables
        group by geo
        having not bool_or(is_listed)
    )

select geo, name_en, name_es, name_ca, level, parent, ine_code
from {{ ref("ref_geographies") }}
anti join others using (geo)
-- The example's invented country is listed only where the data have it.
where not starts_with(geo, 'XS') or exists (select * from places where starts_with(geo, 'XS'))
union all by name
select geo, name as name_en, name as name_es, name as name_ca, level, parent
from others
