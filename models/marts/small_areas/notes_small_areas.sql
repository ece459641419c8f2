{{ config(materialized="ephemeral") }}

with
    populations as (
        select {{ population_key() }}, true as has_counts
        from {{ ref("int_death_rates") }}
        -- A year at the end of the data has no pooled table, and a note that says so.
        semi join (select * from ({{ pools() }}) where members = 1) using (dataset)
        union
        select {{ population_key() }}, true
        from {{ ref("int_age_grids") }}
        union
        select {{ population_key() }}, false
        from {{ ref("int_given_rates") }}
    ),

    left_out as (
        select *
        from populations
        semi join {{ ref("int_small_area_places") }} using (dataset, geo)
        anti join {{ ref("small_area_life_expectancy") }} using ({{ population_key() }})
    )

select distinct
    {{
        note(
            "small_areas_need_counts",
            "skipped",
            "small_area_rates",
            "'Rates without counts do not say how much a place should borrow from the others.'",
            "dataset",
        )
    }}
from left_out
where not has_counts
union all
select
    {{
        note(
            "small_areas_too_few_deaths",
            "skipped",
            "small_area_rates",
            "'The places of its level have too little to lend: together they need ten deaths, and two age groups.'",
        )
    }}
from left_out
where has_counts
union all
select
    {{
        note(
            "small_area_ages_borrowed",
            "warning",
            "small_area_life_expectancy",
            "'Its own data do not start at birth, so its younger ages are borrowed from the other places.'",
        )
    }}
from {{ ref("small_area_life_expectancy") }}
semi join
    (select * from {{ ref("scr_populations") }} where first_age > 0) using ({{ population_key() }})
where e0 is not null
