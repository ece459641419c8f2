-- One row for each count of deaths that a file hides or leaves empty, and that no other gives.
select distinct {{ series_key() }}, age, age_width
from {{ ref("raw_observations") }} as hidden
anti join
    {{ ref("stg_cells") }} as cells
    on {{ alike("hidden", "cells", series_key() ~ ", age, age_width") }}
where value is null and age_role = 'group' and measure in ({{ death_measures() }})
