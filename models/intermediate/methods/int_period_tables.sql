-- Every method's choice of m, a and q, through the kernel.
{% set table_key = "population, method, grid" %}
{{ config(meta={"sliced_by": "int_closed_counts", "parts": var("life_table_methods") | length}) }}

with
    methods as (
        {% for method in var("life_table_methods") %}
            select '{{ method }}' as method, *
            from {{ ref("method_" ~ method) }}
            where {{ is_in_slice(loop.index0) }} {{ "union all by name" if not loop.last }}
        {% endfor %}
    ),

    populations as (
        select population, {{ population_key() }}, wanted_open_age, both_sexes_ax
        from {{ ref("int_populations") }}
        left join {{ ref("int_infant_ax") }} using ({{ population_key() }})
    ),

    numbered as (
        select
            population,
            method::enum('{{ var("life_table_methods") | join("', '") }}') as method,
            grid::enum('abridged', 'complete') as grid,
            age,
            age_width,
            mx,
            -- A method that has no a_0 of its own leaves it null.
            coalesce(
                ax,
                if(
                    age = 0 and age_width = 1,
                    coalesce(both_sexes_ax, {{ andreev_kingkade_a0() }}),
                    null
                )
            ) as ax,
            qx,
            deaths,
            ex_variance,
            coalesce(is_estimated, false) as is_estimated,
            wanted_open_age
        from methods
        join populations using ({{ population_key() }})
    ),

    tables as ({{ life_table("numbered", table_key) }}),

    -- A method that works on rates cannot pool ages beforehand, so its table is cut afterwards.
    to_open_age as (
        select *, coalesce(age + age_width > wanted_open_age, false) as is_cut
        from ({{ with_ex_interval("tables", table_key) }})
        where wanted_open_age is null or age <= wanted_open_age
    )

select
    {{ table_key }},
    age,
    if(is_cut, null, age_width) as age_width,
    if(is_cut, 1 / ex, mx) as mx,
    if(is_cut, ex, ax) as ax,
    if(is_cut, 1, qx) as qx,
    if(is_cut, 0, px) as px,
    lx,
    if(is_cut, lx, dx) as dx,
    if(is_cut, person_years_above, person_years) as person_years,
    person_years_above,
    ex,
    ex_lower,
    ex_upper,
    is_estimated
from to_open_age
