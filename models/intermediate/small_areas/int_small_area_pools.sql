-- One row for each level of places, sex and year, with the counts of all its places in a list.
{{ config(materialized="view") }}

with
    counts as ({{ pooled(ref("int_death_rates"), ["deaths", "exposure"]) }}),

    members as (
        select population, {{ population_key() }}, tier, doubtful.year is null as is_trusted
        from {{ ref("int_populations") }}
        join {{ ref("int_small_area_places") }} using (dataset, geo)
        left join {{ ref("int_doubtful_years") }} as doubtful using ({{ population_key() }})
    ),

    pools as (
        select
            dataset,
            list(
                {
                    'population':population,
                    'is_trusted':is_trusted,
                    'age':age,
                    'deaths':deaths,
                    'exposure':exposure
                }
            ) as cells
        from counts
        join members using ({{ population_key() }})
        group by dataset, tier, sex, year
        having sum(deaths) >= 10
    )

-- The tables close as the places' own do.
select
    cells,
    coalesce({{ setting("life_table.open_age", "integer") }}, 100) as open_age,
    {{ lowest_age_to_extend() }} as extended_from,
    case
        when
            {{ setting("life_table.method") }} = 'extended'
            or {{ setting("life_table.single_ages", "boolean") }}
        then 100
        when {{ setting("life_table.method") }} = 'auto'
        then {{ extended_below() }}
        else 0
    end as extended_below
from pools
join {{ ref("raw_settings") }} using (dataset)
