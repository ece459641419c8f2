-- One row for each population and year that is published with a mark, and kept out of trends.
{{ config(materialized="ephemeral") }}

select {{ population_key() }}
from {{ ref("scr_verdicts") }}
where is_doubtful
