-- A total that is made of causes may be of only some of the deaths, or have some twice.
{{ config(materialized="ephemeral") }}

with
    counts as (select * from {{ ref("int_cause_counts") }}),

    cause_groups as (select cause from {{ ref("ref_causes") }} where cause not in ('all', 'other')),

    totals as (
        select
            {{ population_key() }},
            total_from,
            sum(deaths) filter (where cause = 'all') as deaths,
            sum(deaths) filter (where cause <> 'all') as named,
            sum(deaths) filter (where cause in (select cause from cause_groups)) as grouped
        from counts
        group by all
        having named is not null
    ),

    lists as (
        select
            *,
            total_from = 'sum'
            or (
                total_from = 'file' and named > (1 - {{ sources_may_differ() }}) * deaths
            ) as is_made_of_causes
        from totals
        join {{ ref("raw_cause_coverage") }} using (dataset)
    ),

    -- No population of today has less than these shares of its deaths in the leading groups.
    floors(cause, least_share) as (
        values
            ('circulatory', 0.05), ('neoplasms', 0.03), ('respiratory', 0.02), ('external', 0.015)
    ),

    -- A group's share where it is listed: in any year, or in that year where there is a total.
    shares as (
        select dataset, year, cause, sum(counts.deaths) as of_cause, sum(lists.deaths) as of_all
        from
            (
                select {{ population_key() }}, cause, sum(deaths) as deaths from counts group by all
            ) as counts
        join lists using ({{ population_key() }})
        where cause in (select cause from cause_groups)
        group by all
    ),

    expected as (
        select {{ population_key() }}, cause, sum(of_cause) / sum(of_all) as share
        from lists
        join (select * rename(year as year_listed) from shares) using (dataset)
        where year_listed = year or (is_made_of_causes and not has_rest)
        group by all
        union all
        select {{ population_key() }}, cause, least_share
        from lists, floors
        where is_made_of_causes and not has_rest and grouped > deaths / 2
    ),

    -- With no total, a leading group must also be there at every age that has many deaths.
    lacking as (
        select {{ population_key() }}, cause, share * sum(deaths) as missing
        from (select {{ population_key() }}, cause, max(share) as share from expected group by all)
        join
            (select * exclude (cause) from counts where cause = 'all') using (
                {{ population_key() }}
            )
        anti join counts using ({{ population_key() }}, cause, age)
        anti join {{ ref("stg_hidden_cells") }} using ({{ population_key() }}, cause)
        left join
            (select distinct {{ population_key() }}, cause, true as is_listed from counts) using (
                {{ population_key() }}, cause
            )
        where is_listed is null or (total_from = 'sum' and cause in (select cause from floors))
        group by {{ population_key() }}, cause, share
    ),

    worst as (
        select {{ population_key() }}, arg_max(cause, missing) as cause, max(missing) as missing
        from lacking
        join totals using ({{ population_key() }})
        where missing > greatest(20, if(total_from = 'sum', 0.02, 0.01) * deaths)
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
        when cause is not null
        then
            format(
                'The causes lack {}, where {:,.0f} deaths or more are to be expected.',
                cause,
                missing
            )
        when total_from = 'sum' and all_deaths is null and coverage = 'unknown'
        then
            'The causes have no total, and their labels do not show that they are all the deaths. If they are, set `input: {causes_are: all}`.'
        when
            total_from = 'file'
            and is_made_of_causes
            and coverage = 'some'
            and all_deaths is null
            and deaths >= 200
        then
            'The total is the sum of causes that seem to be only some of the deaths. If they are all, set `input: {causes_are: all}`.'
    end as detail
from lists
left join worst using ({{ population_key() }})
left join other_files using ({{ population_key() }})
where detail is not null
