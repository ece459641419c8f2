-- Deaths by age, split at the birthday, with the time that the dying lived. Triangles without dates
-- have the expected times: a third of a year from the triangle's nearer side.
{% set amounts = triangle_amounts() + ["dated"] %}

with
    cells as (
        select *, year - age = cohort as is_lower
        from {{ ref("stg_cells") }}
        semi join
            (
                select distinct {{ population_key() }}
                from {{ ref("stg_cells") }}
                where measure = 'deaths' and cohort is not null
            ) using ({{ population_key() }})
        where age_role = 'group' and (cohort is not null or age_width is null)
    ),

    squares as (
        select
            {{ population_key() }},
            age,
            age_width,
            coalesce(
                sum(value) filter (where measure = 'deaths' and cohort is not null),
                sum(value) filter (where measure = 'deaths')
            ) as total,
            coalesce(sum(value) filter (where measure = 'deaths' and is_lower), 0) as lower,
            sum(value) filter (where measure = 'years_since_birthday') as since_birthday,
            sum(value) filter (where measure = 'years_since_new_year') as since_new_year,
            sum(value) filter (
                where measure = if(is_lower, 'years_since_birthday', 'years_since_new_year')
            ) as exposed
        from cells
        group by {{ population_key() }}, age, age_width
        having
            count(cohort) filter (where measure = 'deaths') = 2
            or (age_width is null and total is not null)
    ),

    triangles as (
        select
            {{ population_key() }},
            age,
            age_width,
            unknown_factor * total as deaths,
            unknown_factor * lower as lower_deaths,
            -- How far into an open group its people died is not known without dates.
            if(age_width is null and since_birthday is null, deaths, 0) as undated_deaths,
            coalesce(
                unknown_factor * since_birthday, (2 * deaths - lower_deaths) / 3
            ) as years_lived,
            coalesce(
                unknown_factor * exposed, deaths / if(age_width is null, 2, 3)
            ) as years_exposed,
            coalesce(
                unknown_factor * since_new_year,
                if(age_width is null, deaths / 2, (deaths + lower_deaths) / 3)
            ) as years_since_new_year,
            (since_birthday is not null)::integer as dated
        from squares
        join
            (select * from {{ ref("stg_series") }} where measure = 'deaths') using (
                {{ population_key() }}
            )
        -- Another file's open group may lie over the triangles.
        qualify age_width is not null or age = max(age) over (partition by {{ population_key() }})
    )

select *
from triangles
union all by name
({{ missing_wholes("triangles", "dataset, year", amounts) }})
