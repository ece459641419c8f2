{{ config(materialized="ephemeral") }}
{% set series = "dataset, geo, sex" %}

with
    populations as (
        select {{ series }}, max(year) as year from {{ ref("life_expectancy") }} group by all
    ),

    counted as (
        select distinct {{ population_key() }}, true as has_counts from {{ ref("int_death_rates") }}
    ),

    unserved as (
        select *
        from populations
        anti join {{ ref("excess_deaths") }} using ({{ population_key() }})
        left join counted using ({{ population_key() }})
    ),

    -- What holds of a whole dataset is said once.
    reasons as (
        select distinct
            dataset,
            if(is_partly_served, geo, null) as geo,
            if(is_partly_served, sex, null) as sex,
            if(
                has_counts,
                'Excess deaths need deaths by age in five ordinary years before the year itself.',
                'Excess deaths need deaths and population, and there are rates alone.'
            ) as reason
        from unserved
        left join
            (
                select distinct dataset, true as is_partly_served from {{ ref("excess_deaths") }}
            ) using (dataset)
    )

select {{ note("no_baseline", "skipped", "excess_deaths", "reason", series) }}
from reasons
