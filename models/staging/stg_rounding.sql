-- One row for each dataset and measure, with the coarsest unit that a file rounds its counts to.
{{ config(materialized="ephemeral") }}

select
    dataset::landing.dataset as dataset,
    measure::landing.measure as measure,
    max(rounding) as rounding
from {{ ref("raw_sums") }}
group by all
