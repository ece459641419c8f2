-- Lexis triangles summed to their square, for the measures of a dataset that has any.
with
    cells as not materialized(
        select * from {{ ref("stg_cells") }} where measure in ({{ age_measures() }})
    ),

    squares as (
        select
            {{ series_key() }},
            age_role,
            age,
            age_width,
            max(value) filter (where cohort is null) as whole,
            if(
                count(cohort) = 2 or age_width is null,
                sum(value) filter (where cohort is not null),
                null
            ) as triangles
        from cells
        semi join
            (select distinct dataset, measure from cells where cohort is not null) using (
                dataset, measure
            )
        group by {{ series_key() }}, age_role, age, age_width
    )

select
    * exclude (whole, triangles),
    coalesce(whole, triangles) as value,
    whole is not null as is_given_whole,
    coalesce(abs(whole - triangles) > 0.021, false) as triangles_disagree
from squares
