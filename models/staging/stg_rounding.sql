-- One row for each dataset and measure, with the coarsest unit that a file rounds its counts to.
-- depends_on: {{ ref("raw_files") }}
{{ config(materialized="ephemeral") }}

select
    dataset::landing.dataset as dataset,
    measure::landing.measure as measure,
    max(rounding) as rounding
from landing.sums
group by all
