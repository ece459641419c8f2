-- One row for each cell, however many lines give it. Null values, which a file hides or leaves
-- empty, are in stg_hidden_cells.
select
    {{ series_key() }},
    age_role,
    age,
    age_width,
    cohort,
    max(value) as value,
    max(value) - min(value) as disagreement,
    count(*) as copies
from {{ ref("raw_observations") }}
where value is not null
group by all
