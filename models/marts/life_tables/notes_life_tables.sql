{{ config(materialized="ephemeral") }}

with
    series as (select * from {{ ref("stg_series") }}),

    -- Those that lack only the method in the settings have a note of their own.
    built as (
        select * from {{ ref("int_default_tables") }} where method is not null or wanted <> 'auto'
    ),

    -- What each population lacks, in the order that it would have to be mended.
    gaps as (
        select
            {{ population_key() }},
            arg_min(
                format(
                    'Ages are missing in {}: {}.',
                    replace(measure, 'cause_', ''),
                    case
                        when is_extract
                        then 'they stop at ' || (missing_age - 1) || ', with no open group'
                        when missing_age is not null
                        then 'no group starts at ' || missing_age
                        when known = 0 and unknown > 0
                        then 'all are of unknown age'
                        when known is null
                        then 'there is only a total'
                        else 'its groups overlap'
                    end
                ),
                measure
            ) as reason
        from series
        where
            not (is_complete or (is_extract and missing_age >= 100))
            and coalesce(cause_label, 'all') = 'all'
        group by all
    ),

    unbuilt as (
        select
            {{ population_key() }},
            bool_or(what = 'deaths') as has_deaths,
            bool_or(what = 'exposure') as has_exposure,
            bool_or(what = 'rates') as has_rates,
            bool_or(what = 'causes') as has_causes,
            bool_or(what = 'deaths' and is_unknown) as lacks_oldest_deaths,
            bool_or(is_unknown) as lacks_oldest,
            sum(amount) filter (where what = 'deaths') as deaths,
            sum(amount) filter (where what = 'exposure') as exposure
        from
            (
                select
                    {{ population_key() }},
                    'deaths' as what,
                    deaths as amount,
                    is_open_group_unknown as is_unknown
                from {{ ref("int_deaths") }}
                union all
                select {{ population_key() }}, 'exposure', exposure, is_open_group_unknown
                from {{ ref("int_exposures") }}
                union all
                select
                    {{ population_key() }},
                    case
                        when measure in ({{ rate_measures() }})
                        then 'rates'
                        when cause <> 'all'
                        then 'causes'
                    end,
                    null,
                    false
                from series
            )
        anti join built using ({{ population_key() }})
        anti join
            (select * from {{ ref("screening") }} where verdict = 'unusable') using (
                {{ population_key() }}
            )
        group by all
    ),

    reasons as (
        select
            {{ population_key() }},
            case
                when
                    hidden_age is not null
                    and not coalesce(has_deaths and not lacks_oldest_deaths, false)
                then
                    format(
                        'Ages are missing in deaths: the count at {} is suppressed or empty.',
                        hidden_age
                    )
                when lacks_oldest
                then
                    coalesce(
                        gaps.reason,
                        'The data stop short of an open group, so nothing is known of the oldest.'
                    )
                when has_deaths and deaths = 0
                then 'There are no deaths at all.'
                when exposure > 0 and deaths > 2 * exposure
                then 'There are far more deaths than people.'
                when first_age > wanted_open_age
                then 'life_table.open_age is below the first age of the data.'
                when has_deaths and has_exposure and members > 1
                then 'Not all the years to pool with it have data.'
                when has_deaths and has_exposure
                then 'No one is at risk at the ages that have deaths.'
                when gaps.reason is not null
                then gaps.reason
                when has_deaths
                then
                    'There is no population for this year: give the exposure, the mid-year population, or that of 1 January of this year and the next.'
                when has_rates
                then
                    'The rates are all zero, or stop before age 40; or the life table has too few ages, or its survivors increase.'
                when has_causes
                then
                    'There are deaths by cause, but no complete total of all causes.' || if(
                        coverage = 'some',
                        ' If the causes are all the deaths, set `input: {causes_are: all}`.',
                        ' Some ages have no row, or a hidden count.'
                    )
                else 'There is a population, but no deaths are given.'
            end as why
        from unbuilt
        join ({{ pools() }}) using (dataset)
        join {{ ref("raw_cause_coverage") }} using (dataset)
        left join gaps using ({{ population_key() }})
        left join
            (
                select {{ population_key() }}, min(age) as hidden_age
                from {{ ref("stg_hidden_cells") }}
                where coalesce(cause_label, 'all') = 'all'
                group by all
            ) using ({{ population_key() }})
        left join
            (
                select {{ population_key() }}, first_age, wanted_open_age
                from {{ ref("int_age_grids") }}
            ) using ({{ population_key() }})
    ),

    closures as (
        select *, least(last_age, coalesce(wanted_open_age, 100)) as usual_open_age
        from {{ ref("int_age_grids") }}
    )

select {{ note("no_life_table", "skipped", "life_tables", "why") }}
from reasons
union all
select
    {{
        note(
            "open_group_lowered",
            "adjusted",
            "life_tables",
            "format('The open group is lowered to {}, to have deaths and exposure.', highest_open_age)",
        )
    }}
from closures
anti join (select * from built where method in ('hmd', 'ine')) using ({{ population_key() }})
where highest_open_age < usual_open_age
union all
select
    {{
        note(
            "no_infant_rate",
            "skipped",
            "infant_mortality",
            "'The births meet no deaths under one of that year alone, or are fewer than them.'",
            "dataset, geo, sex",
        )
    }}
from {{ ref("int_births") }}
semi join {{ ref("int_deaths") }} using ({{ population_key() }})
anti join {{ ref("infant_mortality") }} using ({{ population_key() }})
group by all
union all
select distinct
    {{
        note(
            "last_group_opened",
            "adjusted",
            "life_tables",
            "format('The ages end at {} with no open group; the last is taken to hold all who are older.', missing_age - 1)",
            "dataset",
        )
    }}
from series
where is_extract and missing_age >= 100 and measure not in ({{ rate_measures() }})
union all
select distinct
    {{
        note(
            "rate_borrowed",
            "adjusted",
            "life_tables",
            "'An age with no one at risk takes the rate of the ages around it.'",
        )
    }}
from {{ ref("int_closed_counts") }}
where exposure = 0
union all
select
    {{
        note(
            "open_group_extrapolated",
            "adjusted",
            "life_tables",
            "format('The file does not say how long the oldest live; from age {} it is extrapolated by Gompertz''s law.', age)",
        )
    }}
from {{ ref("int_extrapolated_open_groups") }}
anti join
    (select * from {{ ref("int_stated_columns") }} where stated_ex is not null) using (
        {{ population_key() }}
    )
anti join (select * from built where method = 'extended') using ({{ population_key() }})
union all
select distinct
    {{
        note(
            "other_date_population",
            "warning",
            "death_rates",
            "'The population was counted neither at mid-year nor at both ends of the year; it is taken as the exposure.'",
        )
    }}
from {{ ref("int_exposures") }}
where exposure_method = 'other_date_population'
union all
select
    {{
        note(
            "starts_above_birth",
            "adjusted",
            "life_tables",
            "format('The table starts at age {}, the first with both deaths and people at risk.', first_age)",
        )
    }}
from closures
join
    (select {{ population_key() }}, min(first_age) as listed from series group by all) using (
        {{ population_key() }}
    )
where first_age > listed
