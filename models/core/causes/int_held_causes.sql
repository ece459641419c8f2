-- The series of causes whose deaths another series of the population has too, in any of its files.
with
    series as (
        select *, coalesce(known + unknown, stated_total) as deaths
        from {{ ref("stg_series") }}
        where cause_label <> 'all'
    ),

    holders as (
        select
            {{ population_key() }},
            cause_label as wider_label,
            deaths as wider_deaths,
            groups as wider_groups,
            hidden_cells as wider_hidden
        from series
        where measure = 'cause_deaths'
    ),

    within as (
        select
            {{ population_key() }},
            cause_label,
            bool_and(
                not {{
                    accounts_for(
                        "(wider_deaths + 9 * wider_hidden)", "deaths", "groups + wider_groups"
                    )
                }}
            ) as exceeds_its_whole
        from series
        join {{ ref("raw_cause_tree") }} using (dataset, cause_label)
        join holders using ({{ population_key() }}, wider_label)
        group by all
    )

select {{ series_key() }}, coalesce(exceeds_its_whole, false) as exceeds_its_whole
from series
left join within using ({{ population_key() }}, cause_label)
-- Two files may have one label, in its group and under `other`.
qualify
    measure = 'nested_deaths'
    or within.cause_label is not null
    or row_number() over (
        partition by {{ population_key() }}, measure, cause_label order by cause = 'other'
    )
    > 1
