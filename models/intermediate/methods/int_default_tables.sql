-- The method and the grid of each population's table in `life_tables`. The method is null where the
-- one in the settings cannot be built.
with
    available as (
        select population, {{ population_key() }}, method, max(grid) as grid
        from {{ ref("int_period_tables") }}
        join {{ ref("int_populations") }} using (population)
        where age_width is null
        group by all
    ),

    with_records as (
        select distinct {{ population_key() }}, has_records from {{ ref("int_ine_counts") }}
    ),

    ranked as (
        select
            available.*,
            {{ setting("life_table.method") }} as wanted,
            case
                when wanted <> 'auto'
                then if(method = wanted, 1, null)
                when method = 'ine' and has_records
                then 1
                when method in ('hmd', 'published')
                then 2
                when method = 'extended' and is_preferred
                then 3
                when method = 'standard'
                then 4
            end as preference
        from available
        join {{ ref("raw_settings") }} using (dataset)
        left join with_records using ({{ population_key() }})
        left join {{ ref("int_tables_to_extend") }} using ({{ population_key() }})
    )

select
    population,
    {{ population_key() }},
    wanted,
    arg_min(method, preference) as method,
    arg_min(grid, preference) as grid
from ranked
group by all
