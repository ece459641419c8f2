{#-
    For each series of a part of a country, the counts of its sex in the whole, at its own ages and
    years: the country's where they are given, and otherwise the sum of all its places that have
    that cell, none of them twice. Series with one `pool` and sex have the same counts.

    `surfaces` has the lists ages, widths and years, and deaths and exposure by age and then year.
    Series are pooled only if they agree in the columns `alike`.
-#}
{% macro counts_of_country(surfaces, alike) -%}
    {%- set whole = alike ~ ", country, sex" %}
    {%- set cell = "age, age_width, year" %}
    {%- set cells -%}
        unnest(flatten([[age for year in years] for age in ages])) as age,
        unnest(flatten([[coalesce(width, 0) for year in years] for width in widths])) as age_width,
        unnest(flatten([years for age in ages])) as year
    {%- endset %}
    with
        members as (
            select *, dense_rank() over (order by {{ alike }}, country, years, ages, widths) as pool
            from {{ surfaces }}
            join (select dataset, geo, country from {{ ref("int_places") }}) using (dataset, geo)
            qualify count(distinct geo) over (partition by {{ alike }}, country) > 1
        ),

        held as (
            select distinct {{ whole }}, geo, true as is_held
            from members
            join {{ ref("stg_place_ancestors") }} using (dataset, geo)
            semi join
                (select {{ whole }}, geo as ancestor from members) using ({{ whole }}, ancestor)
            where steps > 0
        ),

        sums as (
            select
                {{ whole }},
                {{ cell }}
                {%- for amount in ["deaths", "exposure"] %}
                    ,
                    coalesce(
                        any_value({{ amount }}) filter (where is_country),
                        fsum({{ amount }}) filter (where is_held is null),
                        fsum({{ amount }})
                    ) as {{ amount }}
                {%- endfor %}
            from
                (
                    select
                        {{ whole }},
                        geo = country as is_country,
                        is_held,
                        {{ cells }},
                        unnest(deaths) as deaths,
                        unnest(exposure) as exposure
                    from members
                    left join held using ({{ whole }}, geo)
                )
            group by all
        ),

        pools as (
            select
                pool,
                sex,
                list(deaths order by age, year) as pooled_deaths,
                list(exposure order by age, year) as pooled_exposure
            from
                (
                    select pool, {{ whole }}, {{ cells }}
                    from (select distinct pool, {{ whole }}, years, ages, widths from members)
                )
            join sums using ({{ whole }}, {{ cell }})
            group by all
            having sum(deaths) filter (where exposure > 0) > 0
        )

    select {{ alike }}, geo, sex, pool, pooled_deaths, pooled_exposure
    from members
    join pools using (pool, sex)
    where geo <> country
{%- endmacro %}
