-- Few wars or epidemics have raised adults' rates by three quarters over every year near them.
{{ config(materialized="ephemeral") }}

select
    {{ population_key() }},
    'doubtful' as verdict,
    format(
        'Adults'' death rates are {:.1f} times those of the years near it. Unless this was a disaster, are deaths counted twice?',
        ratio
    ) as detail
from {{ ref("scr_nearby_years") }}
where
    deaths / expected > 1.75 * highest_level
    -- Of two years alone, the lower is the likelier to be wrong.
    and nearby_expected > 1.5 * expected
    and {{ rate_z("deaths", "expected", "nearby_deaths", "nearby_expected", 1.5) }}
    > {{ beyond_chance() }}
