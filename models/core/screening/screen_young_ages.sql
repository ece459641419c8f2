-- The young die little, so a flaw in their counts hides in the total. It shows beside other years.
-- Wars raise the rates of young adults, so only those of infants can be too high.
{{ config(materialized="ephemeral") }}
{% set times = 4 %}

with
    bands as (
        select
            {{ population_key() }},
            age + age_width <= 5 and age = 0 as is_infants,
            sum(deaths) as deaths,
            sum(exposure) as exposure
        from {{ ref("scr_groups") }}
        where age + age_width <= 40 and exposure > 0
        group by all
    ),

    compared as (
        select
            *,
            sum(deaths) over nearby as nearby_deaths,
            sum(exposure) over nearby as nearby_exposure,
            deaths / exposure > {{ times }} * max(deaths / exposure) over nearby as is_high,
            {{ times }} * deaths / exposure < min(deaths / exposure) over nearby as is_low
        from bands
        window
            nearby as (
                partition by dataset, geo, sex, is_infants
                order by year
                range between 5 preceding and 5 following exclude current row
            )
        qualify count(*) over nearby >= 2
    )

select
    {{ population_key() }},
    'doubtful' as verdict,
    min(
        format(
            'The death rate of {} is {} those of the years near it. Are deaths missing or mistyped?',
            if(is_infants, 'infants', 'the young'),
            if(is_high, 'over four times', 'under a quarter of')
        )
    ) as detail
from compared
where
    is_high
    and is_infants
    and {{ rate_z("deaths", "exposure", "nearby_deaths", "nearby_exposure", times) }}
    > {{ beyond_chance() }}
    or is_low
    and {{ rate_z("nearby_deaths", "nearby_exposure", "deaths", "exposure", times) }}
    > {{ beyond_chance() }}
group by all
