-- Yearly deaths and exposure on the ages of `life_tables`, so that a forecast goes on from those
-- tables. Pooled years overlap, and so keep the data's own groups.
{{ config(materialized="view") }}

with extended as ({{ unpooled(ref("int_extended_counts")) }})

select {{ population_key() }}, age, age_width, deaths, exposure
from {{ ref("int_death_rates") }}
anti join extended using ({{ population_key() }})
union all by name
select *
from extended
