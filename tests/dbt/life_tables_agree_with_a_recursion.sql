-- The kernel finds l and e with windows. Here l goes forwards from q, and e backwards from a and q,
-- one age at a time. Returns the rows on which the two differ.
with recursive
    steps as materialized(
        select
            *,
            dense_rank() over (order by {{ population_key() }}) as life_table,
            row_number() over (partition by {{ population_key() }} order by age) as step
        from {{ ref("life_tables") }}
    ),

    forwards as (
        select life_table, step, {{ radix() }} as survivors
        from steps
        where step = 1
        union all
        select life_table, step + 1, survivors * (1 - qx)
        from forwards
        join steps using (life_table, step)
        where age_width is not null
    ),

    backwards as (
        select life_table, step, ax as years_left
        from steps
        where age_width is null
        union all
        select steps.life_table, steps.step, qx * ax + (1 - qx) * (age_width + years_left)
        from backwards
        join steps on steps.life_table = backwards.life_table and steps.step = backwards.step - 1
    )

select {{ population_key() }}, age, lx, survivors, ex, years_left
from steps
left join forwards using (life_table, step)
left join backwards using (life_table, step)
where not coalesce(abs(lx - survivors) < 1e-6 and abs(ex - years_left) < 1e-6, false)
