-- A method that has no abridged table of its own takes it from its complete one.
with
    tables as not materialized(select * from {{ ref("int_period_tables") }}),

    complete_only as (
        select population, method, abridged_open_age
        from
            (
                select population, method
                from tables
                where age_width is null
                group by all
                having min(grid) = 'complete'
            )
        left join
            (
                select distinct population, 'ine' as method, abridged_open_age
                from {{ ref("int_ine_counts") }}
                join {{ ref("int_populations") }} using ({{ population_key() }})
            ) using (population, method)
    ),

    to_abridge as (select * from tables join complete_only using (population, method))

select
    population,
    method,
    'abridged'::enum('abridged', 'complete') as grid,
    {{ life_table_columns() }},
    ex_lower,
    ex_upper,
    is_estimated
from
    (
        {{
            abridged(
                "to_abridge",
                "population, method",
                ["ex_lower", "ex_upper", "is_estimated"],
                "abridged_open_age",
            )
        }}
    )
