-- Why each series of deaths has its fate. Single cells may have another, as int_value_fates says.
{{ config(materialized="ephemeral") }}

with
    series as (
        select *, gives_the_rates or is_total_only as is_source from {{ ref("int_death_series") }}
    ),

    -- A population's deaths come from these.
    sources as (
        select
            *,
            case
                when as_a_whole is not null
                then as_a_whole
                when carrier_geo is null
                then for_want_of_people
                when causes_make_up_total
                then 'sum_of_causes'
                when carries_itself
                then if(is_total_only, 'total_only', 'in_results')
                when not carrier_is_no_sum
                then 'in_whole'
                when {{ accounts_for("carrier_deaths", "amount", "groups") }}
                then 'within_whole'
                else 'no_people'
            end as why
        from series
        where is_source
    ),

    other_totals as (
        select
            *,
            case
                when {{ accounts_for("chosen_deaths", "amount", "groups") }}
                then coalesce(as_a_whole, 'finer_source')
                when known is null and as_a_whole is not null
                then as_a_whole
                when chosen_deaths is not null and (is_complete or is_extract or known is null)
                then 'sources_differ'
                else 'ages_missing'
            end as why
        from series
        where is_of_all_causes and not is_source
    ),

    causes as (
        select
            *,
            case
                when exceeds_its_whole
                then 'exceeds_its_whole'
                when as_a_whole is not null
                then as_a_whole
                when known is not null and (causes_have_total or coverage_without_total = 'some')
                then if(meets_people, 'by_cause', for_want_of_people)
                when chosen_deaths is not null
                then 'within_all_causes'
                else 'ages_missing'
            end as why
        from series
        where not is_of_all_causes and not is_source
    )

select
    {{ series_key() }},
    -- Causes are `deaths` where they are what makes up all deaths, so that each death is used once.
    case
        when is_of_all_causes or is_source
        then 'deaths'
        when is_held
        then 'cause_deaths'
        when causes_make_up_total or (chosen_deaths is null and coverage_without_total <> 'some')
        then 'deaths'
        else 'cause_deaths'
    end as counted_as,
    if(is_total_only and stated_total is not null, 'within_total', why) as why,
    case
        when is_total_only or known is null
        then why
        when total_gap = 0
        then 'sum_of_ages'
        when total_gap > 0 and chosen_deaths is not null and not (is_source or is_of_all_causes)
        then 'within_all_causes'
        else 'total_differs'
    end as why_its_total,
    gives_the_rates and coalesce(carries_itself, false) as is_in_death_rates,
    carrier_geo,
    carrier_sex,
    if(gives_the_rates, first_carried_age, null) as first_carried_age,
    if(gives_the_rates, end_carried_age, null) as end_carried_age,
    open_age
from
    (
        select *
        from sources
        union all
        select *
        from other_totals
        union all
        select *
        from causes
    )
