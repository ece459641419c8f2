-- Each series of deaths, with the facts that its fate follows from.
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

    cause_sums as (
        select
            {{ population_key() }},
            max(amount) filter (where cause_label = 'all') as total,
            sum(amount) filter (where cause_label <> 'all') as named,
            sum(groups) as cells,
            max(rounding) as rounding
        from series
        where not is_held
        group by all
    ),

    split_totals as (
        select {{ population_key() }}, true as causes_add_up
        from cause_sums
        where {{ adds_up("total", "named", "cells") }}
    ),

    stated as (
        select {{ population_key() }}, bool_or(as_a_whole is null) as is_no_sum
        from series
        where is_of_all_causes
        group by all
    ),

    carriers as (
        select carriers.*, coalesce(is_no_sum, false) as carrier_is_no_sum
        from {{ ref("int_carriers") }} as carriers
        left join
            (select * rename(geo as carrier_geo, sex as carrier_sex) from stated) using (
                dataset, carrier_geo, carrier_sex, year
            )
    ),

    chosen as (
        select {{ population_key() }}, source, sum(deaths) as chosen_deaths
        from {{ ref("int_deaths") }}
        group by all
    ),

    cause_totals as (
        select distinct {{ population_key() }}, total_from from {{ ref("int_cause_counts") }}
    ),

    lone_totals as (
        select {{ population_key() }}, measure as total_measure, deaths as lone_total
        from {{ ref("int_total_deaths") }}
    )

select
    series.*,
    carriers.* exclude (dataset, geo, sex, year),
    for_want_of_people,
    has_people or carrier_geo is not null as meets_people,
    coalesce(chosen_deaths, lone_total) as chosen_deaths,
    total_from is not null as causes_have_total,
    coalesce(is_of_all_causes and total_measure = series.measure, false) as is_total_only,
    coalesce(
        case
            when series.measure = 'deaths'
            then source = 'deaths' and (is_complete or is_extract)
            when not is_held
            then source = 'causes' and total_from = if(is_of_all_causes, 'file', 'sum')
        end,
        false
    ) as gives_the_rates,
    coalesce(
        source = 'causes' and total_from = 'file' and causes_add_up, false
    ) as causes_make_up_total,
    if(stated.year is null, coverage, null) as coverage_without_total
from series
join {{ ref("raw_cause_coverage") }} using (dataset)
join {{ ref("int_want_of_people") }} using ({{ population_key() }})
left join carriers using ({{ population_key() }})
left join stated using ({{ population_key() }})
left join split_totals using ({{ population_key() }})
left join chosen using ({{ population_key() }})
left join cause_totals using ({{ population_key() }})
left join lone_totals using ({{ population_key() }})
