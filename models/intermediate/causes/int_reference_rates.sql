-- For each place that has others to be set against, its counts by cause and age, and its
-- reference's in the narrowest group that both allow. The reference is its country, or else the
-- pooled places of its level.
{{ config(materialized="ephemeral") }}
{% set pool = "dataset, pool, sex, year, cause" %}

with
    places as (
        select
            present.dataset,
            present.geo,
            country.geo as reference_geo,
            coalesce('of ' || country.geo, level) as pool
        from (select distinct dataset, geo from {{ ref("int_cause_rates") }}) as present
        join {{ ref("geographies") }} as place on place.geo = present.geo::varchar
        left join
            (select geo, parent from {{ ref("geographies") }}) as above on above.geo = place.parent
        left join
            (select distinct dataset, geo from {{ ref("int_cause_rates") }}) as country
            on country.dataset = present.dataset
            and country.geo::varchar = coalesce(above.parent, place.parent)
        where level <> 'aggregate'
        qualify reference_geo is not null or count(*) over (partition by present.dataset, pool) > 1
    ),

    counts as (
        select
            {{ population_key() }},
            cause,
            min(age) as age,
            {{ joint_width() }} as age_width,
            sum(deaths) as deaths,
            sum(exposure) as exposure
        from ({{ whole_causes(ref("int_cause_rates"), ["exposure"]) }})
        semi join places using (dataset)
        group by {{ population_key() }}, cause, least({{ abridged_age() }}, 100)
    ),

    -- Thousands of places share a few grids, and each grid is matched to the reference once.
    grids as (
        select *
        from
            (
                select
                    {{ population_key() }},
                    cause,
                    bit_xor(hash(age * 1000 + coalesce(age_width, 0))) as grid
                from counts
                group by all
            )
        join places using (dataset, geo)
    ),

    -- A doubtful place would bend the reference of all the others.
    trusted as (
        select {{ pool }}, geo, count(*) over (partition by {{ pool }}) as members
        from grids
        anti join {{ ref("int_doubtful_years") }} using ({{ population_key() }})
        where reference_geo is null
    ),

    pooled as (
        select * from counts join trusted using ({{ population_key() }}, cause) where members > 1
    ),

    reference_counts as (
        select {{ pool }}, age, age_width, deaths, exposure
        from counts
        join (select distinct dataset, reference_geo as geo, pool from places) using (dataset, geo)
        union all
        ({{ on_common_grid("pooled", pool, ["deaths", "exposure"], "members") }})
    ),

    own_groups as (
        select {{ pool }}, grid, age, age_width
        from counts
        join
            (select {{ pool }}, grid, min(geo) as geo from grids group by all) using (
                {{ population_key() }}, cause
            )
    ),

    both_sides as (
        select *, true as is_own
        from own_groups
        union all by name
        select *, false as is_own
        from (select distinct {{ pool }}, grid from grids)
        join reference_counts using ({{ pool }})
    ),

    -- Both must reach the same age: an extract is set against an extract.
    matched as (
        select *
        from both_sides
        window sides as (partition by {{ pool }}, grid)
        qualify
            max(coalesce(age + age_width, 999)) filter (where is_own) over sides
            = max(coalesce(age + age_width, 999)) filter (where not is_own) over sides
    ),

    reference as (
        select
            {{ pool }},
            grid,
            own_groups.age,
            deaths as reference_deaths,
            exposure as reference_exposure
        from own_groups
        asof join
            ({{ on_common_grid("matched", pool ~ ", grid", ["deaths", "exposure"]) }}) using (
                {{ pool }}, grid, age
            )
    )

select
    {{ population_key() }},
    cause,
    reference_geo,
    age,
    deaths,
    exposure,
    reference_deaths,
    reference_exposure
from counts
join grids using ({{ population_key() }}, cause)
join reference using ({{ pool }}, grid, age)
