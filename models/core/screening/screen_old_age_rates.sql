-- From 60 to 95, rates rise with age. Where they fall, ages are overstated or deaths are missing.
{{ config(materialized="ephemeral") }}

with
    groups as (
        select
            {{ population_key() }},
            age,
            age_width,
            deaths,
            exposure,
            arg_max(
                {'label':{{ age_label() }}, 'deaths':deaths, 'exposure':exposure},
                (sqrt(deaths) - 2) / sqrt(exposure)
            ) over (
                partition by {{ population_key() }}
                order by age
                rows between unbounded preceding and 1 preceding
            ) as peak
        from {{ ref("scr_groups") }}
        where age between 60 and 94 and exposure > 0
    )

select
    {{ population_key() }},
    'doubtful' as verdict,
    arg_max(
        format(
            'The death rate falls in old age: at {} it is {:.0f}% below that at {}. Are ages overstated, or old people''s deaths missing?',
            {{ age_label() }},
            100 * (1 - deaths / exposure * peak.exposure / peak.deaths),
            peak.label
        ),
        age
    ) as detail
from groups
where
    age >= 70
    and {{ rate_z("peak.deaths", "peak.exposure", "deaths", "exposure", 1.05) }}
    > {{ beyond_chance() }}
group by all
