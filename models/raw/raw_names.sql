-- Creates the types that enumerate names, each in alphabetical order. Publishing turns them back
-- into text.
-- depends_on: {{ ref("raw_files") }} {{ ref("ref_geographies") }}
{% set types %}
    create or replace type landing.dataset as enum (
        select dataset from landing.settings 
        union select dataset from landing.common_settings order by 1
    );
    create or replace type landing.geo as enum (
        select geo from landing.observations
        union select geo from landing.base_tables
        union select geo from ref_geographies
        order by 1
    );
    create or replace type landing.sex as enum ('female', 'male', 'total');
    create or replace type landing.model as enum (
        select unnest(json_extract_string(settings, '$.forecast.models[*]')) from landing.settings
        union select unnest({{ ["blend"] + var("forecast_sources") }}) order by 1
    );
    create or replace type landing.measure as enum (
        select measure from landing.observations union select 'deaths' order by 1
    );
{% endset %}
{{ config(sql_header=types) }}

select unnest(enum_range(null::landing.dataset)) as dataset
