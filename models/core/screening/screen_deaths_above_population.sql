-- More deaths than people, and more than chance could give at the highest rate known at that age.
{{ config(materialized="ephemeral") }}

with
    groups as (
        select
            *,
            case
                when age = 0
                then 1.5
                when age < 60
                then 0.2
                when age < 80
                then 0.5
                when age < 90
                then 1
                else 2
            end
            * (exposure + 1) as most_deaths
        from {{ ref("scr_groups") }}
        where has_counts and deaths > exposure
    )

select
    {{ population_key() }},
    'unusable' as verdict,
    arg_min(
        format(
            'At age {} there are more deaths than people: {:,.0f} and {:,.0f}. Did the population lose digits, or are the columns swapped?',
            {{ age_label() }},
            deaths,
            exposure
        ),
        age
    ) as detail
from groups
where {{ poisson_z("deaths", "most_deaths") }} > {{ beyond_chance() }}
group by all
