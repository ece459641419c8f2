-- Deaths by cause, every cause at every age, with `other` as the rest so that they sum to `all`.
-- depends_on: {{ ref("int_cause_check") }}
with
    counts as (select * from {{ ref("int_cause_counts") }}),

    named as (select * from counts where cause not in ('all', 'other')),

    totals as (
        select
            {{ population_key() }},
            age,
            age_width,
            sum(deaths) filter (where cause = 'all') as total,
            coalesce(sum(deaths) filter (where cause not in ('all', 'other')), 0) as explained,
            bool_or(is_open_group_unknown) as is_open_group_unknown
        from counts
        group by all
    ),

    -- Where a cause has no row for one sex or place, it had no deaths there. But a population with
    -- no named cause at all has only its total.
    listed as (
        select {{ population_key() }}, cause
        from (select distinct {{ population_key() }} from counts where cause <> 'all')
        join
            (
                select distinct dataset, year, cause
                from counts
                where cause <> 'all'
                union
                select dataset, year, 'other'
                from totals
                where total - explained > 1e-9 * total
            ) using (dataset, year)
    ),

    by_cause as (
        select
            {{ population_key() }},
            'all' as cause,
            age,
            age_width,
            total as deaths,
            is_open_group_unknown
        from totals
        union all
        select
            {{ population_key() }},
            cause,
            age,
            totals.age_width,
            case
                when total is null
                then null
                when cause = 'other'
                then greatest(total - explained, 0)
                -- Rounding, or the spread of unknown ages, can put the parts just above the whole.
                when explained > total
                then coalesce(deaths, 0) * total / explained
                else coalesce(deaths, 0)
            end,
            totals.is_open_group_unknown
        from totals
        join listed using ({{ population_key() }})
        left join named using ({{ population_key() }}, cause, age)
    ),

    wholes as (
        {{
            missing_wholes(
                "by_cause", "dataset, year, cause", ["deaths", "is_open_group_unknown"]
            )
        }}
    ),

    -- A whole that has its own total takes its parts' causes only if they sum to it.
    clashes as (
        select {{ population_key() }}
        from
            (
                select *
                from by_cause
                union all by name
                select *
                from wholes
            )
        group by {{ population_key() }}, age
        having
            bool_or(cause <> 'all')
            and not bool_or(is_open_group_unknown)
            and abs(sum(if(cause = 'all', deaths, - deaths))) > 1e-9 + 1e-8 * sum(deaths)
    )

select *
from by_cause
union all by name
select *
from wholes
anti join clashes using ({{ population_key() }})
