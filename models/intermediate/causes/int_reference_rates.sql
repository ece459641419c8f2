-- For each place that has others to be set against, its counts and its reference's, by cause, on
-- the groups that both allow. The reference is its country, or else the pooled places of its level.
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

    own as (select * from counts join places using (dataset, geo)),

    -- A doubtful place would bend the reference of all the others.
    trusted as not materialized(
        select *
        from own
        anti join {{ ref("int_doubtful_years") }} using ({{ population_key() }})
        where reference_geo is null
    ),

    pooled as (
        select *
        from trusted
        join
            (select {{ pool }}, count(distinct geo) as members from trusted group by all) using (
                {{ pool }}
            )
    ),

    reference_counts as (
        select {{ pool }}, age, age_width, deaths, exposure
        from counts
        join (select distinct dataset, reference_geo as geo, pool from places) using (dataset, geo)
        union all
        (
            {{
                on_common_grid(
                    "(from pooled where members > 1)", pool, ["deaths", "exposure"], "members"
                )
            }}
        )
    ),

    both_sides as (
        select {{ population_key() }}, cause, reference_geo, age, age_width, deaths, exposure
        from own
        union all by name
        select
            {{ population_key() }},
            cause,
            reference_geo,
            age,
            age_width,
            deaths as reference_deaths,
            exposure as reference_exposure
        from (select distinct {{ pool }}, geo, reference_geo from own)
        join reference_counts using ({{ pool }})
    ),

    -- Both must reach the same age: an extract is set against an extract.
    matched as (
        select * replace (coalesce(reference_geo::varchar, '') as reference_geo)
        from both_sides
        semi join
            (
                select {{ population_key() }}, cause
                from both_sides
                group by all
                having
                    max(coalesce(age + age_width, 999)) filter (where exposure is null)
                    = max(coalesce(age + age_width, 999)) filter (where exposure is not null)
            ) using ({{ population_key() }}, cause)
    )

select *
from
    (
        {{
            on_common_grid(
                "matched",
                population_key() ~ ", cause, reference_geo",
                ["deaths", "exposure", "reference_deaths", "reference_exposure"],
            )
        }}
    )
