-- One row for each population, detailed cause, and label in the files whose deaths it sums.
-- depends_on: {{ ref("raw_names") }}
{{ config(materialized="ephemeral") }} {{ enumerated("landing.cause_members") }}
