-- One row for each entry of screening.accept. A null stands for any; a place may go by its name.
{{ config(materialized="ephemeral") }}

with
    entries as (
        select dataset, unnest(json_extract(settings, '$.screening.accept[*]')) as entry
        from {{ ref("raw_settings") }}
    )

select
    dataset,
    entry::varchar as entry,
    entry ->> 'test' as test,
    entry ->> 'sex' as sex,
    (entry ->> '$.year[0]')::integer as first_year,
    (entry ->> '$.year[1]')::integer as last_year,
    if(
        (entry ->> 'geo') is null,
        null,
        list_append(
            (
                select list(lower(geo))
                from {{ ref("ref_geographies") }}
                where lower(entry ->> 'geo') in (lower(name_en), lower(name_es), lower(name_ca))
            ),
            lower(entry ->> 'geo')
        )
    ) as names
from entries
