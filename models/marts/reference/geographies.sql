with
    -- The example's invented country is listed only where the data have it.
    known as (
        select *
        from {{ ref("ref_geographies") }}
        where
            not starts_with(geo, 'XS')
            or exists (select * from {{ ref("stg_series") }} where starts_with(geo, 'XS'))
    ),

    others as (select distinct geo from {{ ref("stg_series") }} anti join known using (geo))

select geo, name_en, name_es, name_ca, level, parent, ine_code
from known
union all by name
-- A NUTS code starts with its country's.
select
    others.geo,
    others.geo as name_en,
    others.geo as name_es,
    others.geo as name_ca,
    -- The sum of the other places is not one more of them.
    if(
        lower(others.geo)
        in ('total', 'totale', 'totaal', 'totalt', 'insgesamt', 'ensemble', 'all'),
        'aggregate',
        'other'
    ) as level,
    known.geo as parent
from others
left join
    known
    on known.geo = replace(
        replace(regexp_extract(others.geo, '^([A-Z]{2})[0-9A-Z]?[0-9][0-9A-Z]?$', 1), 'EL', 'GR'),
        'UK',
        'GB'
    )
