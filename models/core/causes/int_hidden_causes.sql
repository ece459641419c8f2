-- One row for each cause and age whose count is hidden, in a population and in the sums that it is
-- part of. Such deaths are under `other`. They are too many to ignore if they may be 1% of the
-- cause's.
with
    counts as (
        select *
        from {{ ref("int_cause_counts") }}
        semi join {{ ref("stg_hidden_cells") }} using ({{ population_key() }})
    ),

    totals as (
        select
            {{ population_key() }},
            age,
            age_width,
            sum(deaths) filter (where cause = 'all') as total,
            if(
                min(total_from) = 'sum',
                9,
                total - coalesce(sum(deaths) filter (where cause not in ('all', 'other')), 0)
            ) as rest
        from counts
        where not is_open_group_unknown
        group by all
    ),

    causes as (
        select
            {{ population_key() }},
            cause,
            sum(deaths) as known,
            max(known) over (partition by {{ population_key() }}) as of_all
        from counts
        where not is_open_group_unknown
        group by {{ population_key() }}, cause
    ),

    -- Offices hide counts up to nine; an empty cell may hold its label's usual share.
    cells as (
        select distinct
            {{ population_key() }},
            cause,
            totals.age,
            totals.age_width,
            least(
                rest,
                greatest(
                    9, total * coalesce(if(known > 0, coalesce(of_label, 0) / of_all, null), 1)
                )
            ) as at_most,
            coalesce(known, 0) as known
        from {{ ref("stg_hidden_cells") }} as hidden
        join totals using ({{ population_key() }})
        left join causes using ({{ population_key() }}, cause)
        left join
            (
                select {{ population_key() }}, cause_label, max(known) as of_label
                from {{ ref("stg_series") }}
                where measure = 'cause_deaths'
                group by all
            ) using ({{ population_key() }}, cause_label)
        where
            cause not in ('all', 'other')
            and rest > 1e-6
            and hidden.age >= totals.age
            and hidden.age < coalesce(totals.age + totals.age_width, 999)
    ),

    own as (
        select
            *,
            sum(at_most) over (partition by {{ population_key() }}, cause)
            > 0.01 * known as are_many
        from cells
    ),

    summed as (
        select distinct {{ population_key() }}, cause
        from {{ ref("int_cause_deaths") }}
        semi join own using (dataset, year, cause)
        anti join {{ ref("int_cause_counts") }} using ({{ population_key() }})
    )

select {{ population_key() }}, cause, age, age_width, are_many
from own
union all
select *
from
    (
        select dataset, whole_geo as geo, whole_sex as sex, year, cause, age, age_width, are_many
        from ({{ within_wholes("own") }})
    )
semi join summed using ({{ population_key() }}, cause)
