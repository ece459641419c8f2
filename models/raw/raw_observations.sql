-- One row for each value in the files.
-- depends_on: {{ ref("raw_names") }}
{{ config(materialized="view") }}

select * replace (geo::landing.geo as geo)
from landing.observations
