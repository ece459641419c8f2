-- One row for each population, year and test that it failed, and for each entry of screening.accept
-- that vouches for it.
with
    found as (
        {% for test in var("screening_tests") %}
            select '{{ test }}' as test, {{ loop.index }} as position, *
            from {{ ref("screen_" ~ test) }} {{ "union all by name" if not loop.last }}
        {% endfor %}
    )

select found.*, entry
from found
left join
    {{ ref("scr_accepted") }} as accepted
    on accepted.dataset = found.dataset
    and coalesce(accepted.test = found.test, true)
    and coalesce(list_contains(accepted.names, lower(found.geo)), true)
    and coalesce(accepted.sex = found.sex::varchar, true)
    and coalesce(found.year between first_year and last_year, true)
