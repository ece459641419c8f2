{{ config(materialized="ephemeral") }}

with
    pairs as (select *, concat_ws(' ', {{ from_key() }}) as other_side from {{ ref("int_pairs") }}),

    unmatched as (
        select distinct asked_by as dataset, from_label, to_label
        from {{ ref("int_wanted_pairs") }} as wanted
        where wanted.dataset is null
    ),

    cause_lists as (
        select pair, step, list_sort(list(cause)) as causes
        from {{ ref("int_pair_sides") }}
        join
            (
                select distinct {{ population_key() }}, cause from {{ ref("int_cause_shares") }}
            ) using ({{ population_key() }})
        group by all
    ),

    uneven_causes as (
        select pair, count(*) as sides
        from cause_lists
        group by pair
        having count(*) = 1 or min(causes) <> max(causes)
    ),

    gradient_errors as (
        select pair, at_age, abs(sum(contribution) - any_value(difference)) as error
        from {{ ref("int_gradients") }}
        group by pair, at_age
    )

select
    {{
        note(
            "no_such_pair",
            "skipped",
            "decompositions",
            "format('compare asks for {} against {}, but there is no such pair of life tables. The table life_expectancy lists those that exist.', to_label, from_label)",
            "dataset",
        )
    }}
from unmatched
union all
select
    {{
        note(
            "no_common_age",
            "skipped",
            "decompositions",
            "format('No age group starts at the same age here and in {}.', other_side)",
        )
    }}
from pairs
anti join {{ ref("int_pollard_ages") }} using (pair)
union all
select
    {{
        note(
            "uneven_causes",
            "info",
            "decompositions",
            "format(if(sides = 1, 'Against {}, only one side has causes, so the split is by age alone.', 'Against {}, causes that only one side lists are under other; if the two share none, the split is by age alone.'), other_side)",
        )
    }}
from pairs
join uneven_causes using (pair)
union all
select
    {{
        note(
            "gradient_inexact",
            "warning",
            "decompositions",
            "format('Against {}, the gradient misses the change in life expectancy by up to {:.2f} years; pollard is exact.', other_side, max(error))",
        )
    }}
from pairs
join gradient_errors using (pair)
where error > 0.1
group by {{ population_key() }}, other_side
