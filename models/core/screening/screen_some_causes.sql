-- Causes that are summed for want of a total may be only some of the deaths, or have some twice.
{{ config(materialized="ephemeral") }}

with
    counts as (select * from {{ ref("int_cause_counts") }}),

    lists as (
        select distinct {{ population_key() }}, total_from, coverage, found_total
        from counts
        join {{ ref("raw_cause_coverage") }} using (dataset)
        where total_from = 'sum' or found_total is not null
    ),

    summed as (
        select *
        from counts
        semi join (select * from lists where total_from = 'sum') using ({{ population_key() }})
    ),

    -- The leading groups have deaths wherever there are many, so a missing row is a missing count.
    shares as (
        select
            dataset,
            cause,
            sum(deaths)
            / sum(sum(deaths) filter (where cause = 'all')) over (partition by dataset) as share
        from summed
        group by dataset, cause
        qualify cause in ('neoplasms', 'circulatory', 'respiratory', 'external')
    ),

    lacking as (
        select {{ population_key() }}, cause, sum(share * deaths) as expected
        from (select * exclude (cause) from summed where cause = 'all')
        join shares using (dataset)
        anti join summed using ({{ population_key() }}, cause, age)
        group by all
    ),

    totals as (
        select {{ population_key() }}, sum(deaths) as deaths
        from summed
        where cause = 'all'
        group by all
    ),

    other_files as (
        select {{ population_key() }}, known + unknown as all_deaths
        from {{ ref("stg_series") }}
        where measure = 'deaths' and is_complete and first_age = 0
    )

select
    {{ population_key() }},
    'doubtful' as verdict,
    case
        when total_from = 'sum' and deaths > (1 + {{ sources_may_differ() }}) * all_deaths + 5
        then
            format(
                'The causes sum to {:,.0f} deaths, but all causes are {:,.0f}. Does one lie within another?',
                deaths,
                all_deaths
            )
        when all_deaths is not null
        then null
        when total_from = 'sum' and coverage = 'unknown'
        then
            'The causes have no total, and their labels do not show that they are all the deaths. If they are, set `input: {causes_are: all}`.'
        when total_from = 'file' and coverage = 'some'
        then
            format(
                '"{}" is the sum of the causes, which seem to be only some of the deaths. If they are all, set `input: {{ "{{" }}causes_are: all{{ "}}" }}`.',
                found_total
            )
        when cause is not null
        then
            format(
                'The causes have no total, and {} has no rows where some {:,.0f} deaths are to be expected.',
                cause,
                expected
            )
    end as detail
from lists
left join totals using ({{ population_key() }})
left join other_files using ({{ population_key() }})
left join
    (
        select {{ population_key() }}, arg_max(cause, expected) as cause, max(expected) as expected
        from lacking
        join totals using ({{ population_key() }})
        where expected > greatest(20, 0.02 * deaths)
        group by all
    ) using ({{ population_key() }})
where detail is not null
