-- Exposure from death records as INE (2023) has it, and from triangles as the HMD does (Wilmoth and
-- others, 2021).
{{ config(materialized="ephemeral") }}

with
    lexis as (select *, last_age as open_age from {{ ref("int_lexis") }}),

    squares as ({{ lexis_closed("lexis") }})

select
    squares.dataset,
    squares.geo,
    sex,
    year,
    if(has_records, 'death_records', 'lexis') as exposure_method,
    age,
    age_width,
    case
        when has_records or age_width is null
        then {{ ine_exposure() }}
        else
            (1 - younger.mean_birthday) * end_population
            + (1 - younger.mean_birthday - younger.lower_years) * lower_deaths
            + greatest(
                older.mean_birthday * start_population
                - (older.mean_birthday - older.upper_years) * (deaths - lower_deaths),
                0
            )
    end as exposure
from squares
join
    {{ ref("int_birth_timing") }} as younger
    on {{ alike("younger", "squares", "dataset, geo") }}
    and younger.cohort = year - age
join
    {{ ref("int_birth_timing") }} as older
    on {{ alike("older", "squares", "dataset, geo") }}
    and older.cohort = year - age - 1
