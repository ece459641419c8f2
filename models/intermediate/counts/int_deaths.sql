-- All-cause deaths, from the finest source that each population and year has.
with
    counted as (
        select {{ population_key() }}, age, age_width, value as deaths, 1 as source
        from {{ ref("int_counts") }}
        where measure = 'deaths'
        union all
        select {{ population_key() }}, age, age_width, deaths, 2
        from {{ ref("int_cause_deaths") }}
        where cause = 'all'
    ),

    rates as (
        select {{ population_key() }}, age, age_width, value as mx
        from {{ ref("stg_age_groups") }}
        where measure = 'mx'
    ),

    exposures as (
        select *
        from {{ ref("int_exposures") }}
        semi join (select distinct {{ population_key() }} from rates) using ({{ population_key() }})
    ),

    -- A rate serves all the exposure within its group. The HMD prints none where no one was at
    -- risk.
    rated as (
        select
            exposures.*,
            coalesce(exposures.age + exposures.age_width, 999)
            <= coalesce(rates.age + rates.age_width, 999)
            and mx is not null as has_rate,
            if(has_rate, rates.age, exposures.age) as group_age,
            case when has_rate then mx * exposure when exposure = 0 then 0 end as deaths
        from exposures
        asof left join rates using ({{ population_key() }}, age)
    ),

    products as (
        select
            {{ population_key() }},
            min(age) as age,
            {{ joint_width() }} as age_width,
            if(count(deaths) = count(*), sum(deaths), null) as deaths
        from rated
        group by {{ population_key() }}, group_age
    ),

    implied as (
        select {{ population_key() }}, age, age_width, deaths
        from products
        anti join
            (select {{ population_key() }} from products where deaths is null) using (
                {{ population_key() }}
            )
    ),

    candidates as (
        select *
        from counted
        union all by name
        select *, 3 as source
        from
            (
                select *
                from implied
                union all by name
                ({{ missing_wholes("implied", "dataset, year", ["deaths"]) }})
            )
    ),

    -- Causes summed for want of a total may be only some of the deaths, so they come last.
    summed as (
        select distinct dataset, geo, year, 2 as source, 1 as is_summed
        from {{ ref("int_cause_counts") }}
        where total_from = 'sum'
    ),

    finest as (
        select
            {{ population_key() }},
            arg_max(
                source, [- is_extract, - coalesce(is_summed, 0), - first_age, groups, - source]
            ) as source
        from
            (
                select
                    {{ population_key() }},
                    source,
                    min(age) as first_age,
                    count(*) as groups,
                    isnan(sum(deaths))::integer as is_extract
                from candidates
                group by all
            )
        left join summed using (dataset, geo, year, source)
        group by all
    )

select * exclude (source)
from candidates
semi join finest using ({{ population_key() }}, source)
