-- Why each series of deaths has its fate. Single cells may have another, as int_value_fates says.
{{ config(materialized="ephemeral") }}

with
    series as (
        select
            series.*,
            coalesce(known + unknown, stated_total, unknown) as amount,
            series.measure = 'deaths' or series.cause_label = 'all' as is_of_all_causes,
            held.measure is not null as is_held,
            exceeds_its_whole,
            as_a_whole
        from {{ ref("stg_series") }} as series
        left join
            {{ ref("int_held_causes") }} as held on {{ alike("held", "series", series_key()) }}
        left join
            {{ ref("int_stated_wholes") }} as wholes
            on {{ alike("wholes", "series", series_key()) }}
        where series.measure in ({{ death_measures() }})
    ),

    lists as (
        select
            {{ population_key() }},
            bool_or(is_of_all_causes) as has_all_causes,
            bool_or(is_of_all_causes and as_a_whole is null) as is_no_sum,
            max(amount) filter (where cause_label = 'all') as of_all_causes,
            sum(amount) filter (where not (is_of_all_causes or is_held)) as of_causes,
            sum(groups) filter (where not is_held) as cells,
            max(rounding) as rounding
        from series
        group by all
    ),

    chosen as (
        select {{ population_key() }}, any_value(source) as source, sum(deaths) as chosen_deaths
        from {{ ref("int_deaths") }}
        group by all
    ),

    people as (
        select distinct {{ population_key() }}, true as has_people from {{ ref("int_exposures") }}
    ),

    years_of_people as (
        select distinct
            dataset, geo, min(year) over place as first_year, max(year) over place as last_year
        from people
        window place as (partition by dataset, geo)
    ),

    flawed_people as (
        select distinct {{ population_key() }}, true as has_flawed_people
        from {{ ref("stg_series") }}
        where measure in ('population', 'exposure') and not (is_complete or is_extract)
    ),

    facts as (
        select
            series.*,
            carriers.* exclude (dataset, geo, sex, year),
            chosen_deaths,
            total_from,
            coalesce(
                total_only.measure = series.measure and is_of_all_causes, false
            ) as is_total_only,
            total_only.deaths is not null or chosen_deaths is not null as has_total,
            -- Its deaths are those of the population's rates.
            coalesce(
                case
                    when series.measure = 'deaths'
                    then source = 'deaths' and (is_complete or is_extract)
                    when not is_held
                    then source = 'causes' and total_from = if(is_of_all_causes, 'file', 'sum')
                end,
                false
            )
            or is_total_only as is_source,
            coalesce(source = 'causes' and total_from = 'file', false)
            and causes_add_up as is_split_by_cause,
            not has_all_causes and chosen_deaths is null and coverage <> 'some' as would_be_summed,
            not has_all_causes and coverage = 'some' as is_of_some_causes,
            coalesce(has_people, false) or carrier_geo is not null as meets_people,
            coalesce(carrier_is_no_sum, false) as carrier_is_no_sum,
            -- A series of deaths may be longer than that of the people, and that is no flaw.
            if(
                not coalesce(has_people or has_flawed_people, false)
                and not coalesce(
                    year between coalesce(first_year, any_first_year) and coalesce(
                        last_year, any_last_year
                    ),
                    false
                ),
                'year_without_people',
                'no_people'
            ) as for_want_of_people
        from series
        join
            (
                select
                    {{ population_key() }},
                    has_all_causes,
                    {{ adds_up("of_all_causes", "of_causes", "cells") }} as causes_add_up
                from lists
            ) using ({{ population_key() }})
        join
            (
                select dataset::landing.dataset as dataset, coverage from landing.cause_coverage
            ) using (dataset)
        left join {{ ref("int_carriers") }} as carriers using ({{ population_key() }})
        left join
            (
                select
                    dataset,
                    geo as carrier_geo,
                    sex as carrier_sex,
                    year,
                    is_no_sum as carrier_is_no_sum
                from lists
            ) using (dataset, carrier_geo, carrier_sex, year)
        left join chosen using ({{ population_key() }})
        left join
            (
                select distinct {{ population_key() }}, total_from
                from {{ ref("int_cause_counts") }}
            ) using ({{ population_key() }})
        left join
            (select * exclude (has_people) from {{ ref("int_total_deaths") }}) as total_only using (
                {{ population_key() }}
            )
        left join people using ({{ population_key() }})
        left join flawed_people using ({{ population_key() }})
        left join years_of_people using (dataset, geo)
        left join
            (
                select dataset, min(first_year) as any_first_year, max(last_year) as any_last_year
                from years_of_people
                group by all
            ) using (dataset)
    ),

    decided as (
        select
            *,
            amount
            <= (1 + {{ sources_may_differ() }}) * if(is_source, carrier_deaths, chosen_deaths)
            + {{ rounding_slack("amount", "groups") }} as is_accounted_for,
            case
                when exceeds_its_whole
                then 'exceeds_its_whole'
                when
                    as_a_whole is not null
                    and (is_source or not is_of_all_causes or is_accounted_for or known is null)
                then as_a_whole
                when is_source
                then
                    case
                        when carrier_geo is null
                        then for_want_of_people
                        when is_split_by_cause
                        then 'sum_of_causes'
                        when carries_itself
                        then if(is_total_only, 'total_only', 'in_results')
                        when not carrier_is_no_sum
                        then 'in_whole'
                        when is_accounted_for
                        then 'within_whole'
                        else 'no_people'
                    end
                when is_of_all_causes
                then
                    case
                        when
                            is_accounted_for
                            or (known is null and has_total and chosen_deaths is null)
                        then 'finer_source'
                        when is_complete or is_extract or (known is null and has_total)
                        then if(has_total, 'sources_differ', 'ages_missing')
                        else 'ages_missing'
                    end
                when known is not null and (total_from is not null or is_of_some_causes)
                then if(meets_people, 'by_cause', for_want_of_people)
                when has_total
                then 'within_all_causes'
                else 'ages_missing'
            end as why
        from facts
    )

select
    {{ series_key() }},
    -- Causes are `deaths` where they are what makes up all deaths, and so each death is used once.
    if(
        is_of_all_causes or is_source or (not is_held and (is_split_by_cause or would_be_summed)),
        'deaths',
        'cause_deaths'
    ) as counted_as,
    if(is_total_only and stated_total is not null, 'within_total', why) as why,
    case
        when is_total_only or known is null
        then why
        when total_gap = 0
        then 'sum_of_ages'
        when total_gap > 0 and has_total and not (is_source or is_of_all_causes)
        then 'within_all_causes'
        else 'total_differs'
    end as why_its_total,
    is_source and not is_total_only and coalesce(carries_itself, false) as is_in_death_rates,
    carrier_geo,
    carrier_sex,
    if(is_source and not is_total_only, first_carried_age, null) as first_carried_age,
    if(is_source and not is_total_only, end_carried_age, null) as end_carried_age,
    open_age
from decided
