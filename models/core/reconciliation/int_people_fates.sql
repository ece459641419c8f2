-- Why each series of people, or of rates, has its fate.
{{ config(materialized="ephemeral") }}

with
    series as (select * from {{ ref("stg_series") }} where measure not in ({{ death_measures() }})),

    methods as (
        select distinct {{ population_key() }}, exposure_method from {{ ref("int_exposures") }}
    ),

    -- A count at New Year serves the year on either side, and any count the period that it lies in.
    uses as (
        select
            series.*,
            bool_or(
                case
                    when exposure_method = 'period_population' or period_start is not null
                    then true
                    when measure = 'exposure'
                    then shift = 0
                    when exposure_method in ('mean_population', 'lexis', 'death_records')
                    then
                        abs(date - make_date(series.year + shift, 1, 1)) <= 1
                        or abs(date - make_date(series.year + shift, 12, 31)) <= 1
                    else shift = 0 and exposure_method = 'other_date_population'
                end
            ) as gives_exposure,
            bool_or(shift = 0 and exposure_method is not null) as has_exposure
        from series
        cross join range(-1, 2) as shifts(shift)
        left join
            methods
            on {{ alike("methods", "series", "dataset, geo, sex") }}
            and methods.year = series.year + shift::integer
        left join
            (
                select dataset, geo, min(period_start) as period_start
                from {{ ref("stg_periods") }}
                group by all
            ) as periods
            on {{ alike("periods", "series", "dataset, geo") }}
        where measure in ('population', 'exposure')
        group by all
    ),

    people as (
        select
            uses.*,
            case
                when not (is_complete or is_extract)
                then if(known is null, coalesce(as_a_whole, 'not_needed'), 'ages_missing')
                when as_a_whole is not null
                then as_a_whole
                when gives_exposure or abs(uses.date - make_date(uses.year, 7, 1)) <= 1
                then 'in_results'
                when has_exposure
                then 'nearer_count'
                else 'not_needed'
            end as why
        from uses
        left join
            {{ ref("int_stated_wholes") }} as wholes on {{ alike("wholes", "uses", series_key()) }}
    ),

    rates as (
        select
            series.*,
            case
                when tables.year is not null or (measure = 'mx' and source = 'rates')
                then 'in_results'
                when measure = 'qx' and oldest_age = 0 and source is not null
                then 'in_results'
                when source is not null
                then 'has_counts'
                else 'no_table'
            end as why
        from series
        left join
            (select distinct {{ population_key() }} from {{ ref("int_stated_rates") }}) as tables
            using ({{ population_key() }})
        left join
            (select distinct {{ population_key() }}, source from {{ ref("int_deaths") }}) using (
                {{ population_key() }}
            )
        where measure in ({{ rate_measures() }})
    )

select
    {{ series_key() }},
    why,
    case
        when known is null then why when total_gap = 0 then 'sum_of_ages' else 'total_differs'
    end as why_its_total
from people
union all
select {{ series_key() }}, why, 'not_needed'
from rates
