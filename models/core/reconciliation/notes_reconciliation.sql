{{ config(materialized="ephemeral") }}

with
    unused as (
        select
            dataset,
            file,
            replace(measure, 'cause_deaths', 'deaths by cause') as measure,
            reason,
            sum(cells) as cells,
            sum(amount) as amount,
            min(line) as line
        from {{ ref("int_fates") }}
        where fate = 'unused' and not is_derived
        group by all
    ),

    by_population as (
        select distinct {{ population_key() }}, measure, why
        from {{ ref("int_value_fates") }}
        where
            why in ('total_differs', 'groups_differ', 'within_group')
            or (why = 'finer_source' and largest_gap > 0)
    ),

    words(why, code, kind, text) as (
        values
            (
                'total_differs',
                'total_of_ages_differs',
                'warning',
                'The ages of {} do not sum to the total in the file; the ages are used.'
            ),
            (
                'groups_differ',
                'wide_group_differs',
                'warning',
                'A wide age group of {} is not the sum of the narrower ones.'
            ),
            (
                'finer_source',
                'wide_group_differs',
                'warning',
                'A wide age group of {} is not the sum of the narrower ones in another file, which are used.'
            ),
            (
                'within_group',
                'wide_group_used',
                'adjusted',
                'Some ages of {} do not fill the wider group given for them, which is used instead.'
            )
    )

select
    {{
        note(
            "values_unused",
            "warning",
            "reconciliation",
            "format('{:,} values of {} in {} are not used{}: {}.{}', cells::bigint, measure, parse_filename(file), coalesce(format(' ({:,.0f} in all)', amount), ''), reason, coalesce(' The first is on line ' || line || '.', ''))",
            "dataset, file",
        )
    }}
from unused
union all
select {{ note(none, none, "input", "format(text, measure)") }}
from by_population
join words using (why)
