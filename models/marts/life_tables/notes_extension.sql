{{ config(materialized="ephemeral") }}

with
    tables as (
        select {{ population_key() }}, method, open_age, is_counted, is_split, stated_ex
        from {{ ref("int_default_tables") }}
        left join {{ ref("int_tables_to_extend") }} using ({{ population_key() }})
    ),

    extended as (select * from tables where method = 'extended'),

    -- A table whose open group was lowered for want of deaths has a note that says so.
    low_closures as (
        select {{ population_key() }}, age
        from {{ ref("life_tables") }}
        anti join
            (
                select *
                from {{ ref("int_age_grids") }}
                where
                    highest_open_age < last_age
                    and highest_open_age < coalesce(wanted_open_age, 100)
            ) using ({{ population_key() }})
        anti join {{ ref("int_extrapolated_open_groups") }} using ({{ population_key() }})
        where
            age_width is null
            and age < {{ extended_below() }}
            and method in ('standard', 'actuarial')
    )

select distinct
    {{
        note(
            "open_group_extended",
            "adjusted",
            "life_tables",
            "format('The open group starts at {}; the ages above are estimated, by the method extended.{}', open_age, if(is_counted or stated_ex is not null, '', ' Any rate given for it is taken to be observed: if that is 1 / e of a life table, set life_table.method to standard.'))",
            "dataset, geo",
        )
    }}
from extended
where open_age < 100
union all
select distinct
    {{
        note(
            "groups_split",
            "adjusted",
            "life_tables",
            "'Age groups are split into single ages. These are smoother than counted ones, so a fit to them looks better than it is.'",
            "dataset",
        )
    }}
from extended
where is_split
union all
select
    {{
        note(
            "groups_not_split",
            "warning",
            "life_tables",
            "format('life_table.single_ages is not applied: {}.', if(open_age is null, 'the open group starts below "
            ~ lowest_age_to_extend()
            ~ ", or within ten years of the first age', 'the method is ' || method || '; set life_table.method to extended'))",
        )
    }}
from tables
join {{ ref("int_default_tables") }} using ({{ population_key() }}, method)
join {{ ref("raw_settings") }} using (dataset)
where {{ setting("life_table.single_ages", "boolean") }} and grid = 'abridged'
union all
select distinct
    {{
        note(
            "low_open_group",
            "warning",
            "life_tables",
            "format('The table closes at {} with 1 / m, which may put life expectancy years too high. From age "
            ~ lowest_age_to_extend()
            ~ " up, the method extended corrects this.', age)",
            "dataset, geo",
        )
    }}
from low_closures
