-- Enumerates places and models, in alphabetical order, as landing the files does for other names.
-- Publishing turns them back into text.
-- depends_on: {{ ref("raw_files") }} {{ ref("ref_geographies") }}
{% set types %}
    create or replace type landing.geo as enum (
        select geo from landing.observations
        union select geo from landing.base_tables
        union select geo from landing.places
        union select geo from ref_geographies
        order by 1
    );
    create or replace type landing.model as enum (
        select unnest(json_extract_string(settings, '$.forecast.models[*]')) from landing.settings
        union select unnest({{ ["blend"] + var("forecast_sources") }}) order by 1
    );
{% endset %}
{{ config(sql_header=types) }}

select unnest(enum_range(null::landing.dataset)) as dataset
