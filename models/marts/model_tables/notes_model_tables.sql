{{ config(materialized="ephemeral") }}

with
    unused as (
        select file, string_agg(distinct family, ', ' order by family) as families
        from {{ ref("int_model_table_files") }}
        where not is_used
        group by file
    ),

    -- A level that its own rates contradict would mislead every interpolation.
    misnamed as (
        select
            family,
            sex,
            arg_max(level_e0, abs(ex - level_e0)) as level_e0,
            arg_max(ex, abs(ex - level_e0)) as e0
        from {{ ref("model_life_tables") }}
        where age = 0 and abs(ex - level_e0) > 0.5
        group by all
    )

select
    {{
        note(
            "model_levels_unused",
            "info",
            "model_life_tables",
            "format('Levels of {} are left out: the family is taken on the finest grid that the files have.', families)",
            "file",
        )
    }}
from unused
union all
select
    {{
        note(
            "model_level_differs",
            "warning",
            "model_life_tables",
            "format('The rates of {} at level {} give a life expectancy of {:.2f}.', family, level_e0, e0)",
            "sex",
        )
    }}
from misnamed
