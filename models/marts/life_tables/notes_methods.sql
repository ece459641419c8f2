{{ config(materialized="ephemeral") }}

with
    ine as (select * from {{ ref("int_ine_counts") }}),

    tables as (
        select *
        from {{ ref("int_period_tables") }}
        join {{ ref("int_populations") }} using (population)
        where age_width is null
    )

select
    {{
        note(
            "method_not_possible",
            "skipped",
            "life_tables",
            "format('The method {} needs {}.', wanted, " ~ method_needs("wanted") ~ ")",
        )
    }}
from {{ ref("int_default_tables") }}
where method is null and wanted <> 'auto'
union all
select
    {{
        note(
            "years_pooled",
            "adjusted",
            "life_tables",
            "format('Each table pools {} years, and bears the middle one.', members)",
            "dataset",
        )
    }}
from ({{ pools() }})
where members > 1
union all
select distinct
    {{
        note(
            "rates_not_pooled",
            "warning",
            "life_tables",
            "'Rates given without counts cannot be pooled; the table is of its year alone.'",
        )
    }}
from {{ ref("int_given_rates") }}
semi join (select * from ({{ pools() }}) where members > 1) using (dataset)
union all
select distinct
    {{
        note(
            "ine_without_dates",
            "adjusted",
            "life_tables_by_method",
            "'The method ine has Lexis triangles but no dates, so it uses the expected times lived in them.'",
            "dataset, geo",
        )
    }}
from ine
where not has_records
union all
select
    {{
        note(
            "ine_closed_early",
            "adjusted",
            "life_tables_by_method",
            "format('The method ine closes at {}: above it there are no deaths, no single ages, or a probability of dying of 1 or more.', age)",
        )
    }}
from ine
where age_width is null and age < usual_open_age
union all
select distinct
    {{
        note(
            "ine_1992_closure",
            "adjusted",
            "life_tables_by_method",
            "'The method ine_1992 closes below 100, so its open group lives 1 / m, and not the half year of the original.'",
        )
    }}
from tables
where method = 'ine_1992' and age < 100
union all
select distinct
    {{
        note(
            "ine_1992_without_triangles",
            "adjusted",
            "life_tables_by_method",
            "'The method ine_1992 has no Lexis triangles for ages 0 and 1, and treats them as it does the others.'",
            "dataset, geo",
        )
    }}
from tables
anti join
    (select * from {{ ref("int_cohort_deaths") }} where age = 0) using ({{ population_key() }})
where method = 'ine_1992'
union all
select
    {{
        note(
            "hmd_too_few_deaths",
            "skipped",
            "life_tables_by_method",
            "'The method hmd finds too few deaths from age 80 to fit its law.'",
            "dataset, geo, year",
        )
    }}
from {{ ref("int_hmd_old_rates") }}
where female_mx[1] is null or male_mx[1] is null
