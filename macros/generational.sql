{#- A rate after `years` of improvement at a constant pace. -#}
{% macro improved(rate, improvement, years) -%}
    ({{ rate }} * exp(- {{ improvement }} * ({{ years }})))
{%- endmacro %}

{#- The q, the same at every age and with deaths at mid-year, that gives an open group its e. -#}
{% macro yearly_qx_from_ex() -%} least(1 / (ex + 0.5), 1) {%- endmacro %}

{#-
    The base tables in `source` with each age's q improved to `year`, ready for the life-table kernel.
    A table ends where q first reaches 1.
-#}
{% macro improved_base_rates(source, keys, year) -%}
    select
        {{ keys }},
        age,
        if(age < last_age, 1, null) as age_width,
        {{ mx_from_qx("improved_qx", 0.5, 1) }} as mx,
        if(age < last_age, 0.5::double, null) as ax,
        improved_qx as qx
    from
        (
            select
                *,
                least(
                    min(if(improved_qx = 1, age, null)) over tables, max(age) over tables
                ) as last_age
            from
                (
                    select
                        *,
                        if(
                            qx = 1,
                            1,
                            least({{ improved("qx", "improvement", year ~ " - base_year") }}, 1)
                        ) as improved_qx
                    from {{ source }}
                ) as improved
            window tables as (partition by {{ keys }})
        ) as with_last_age
    where age <= last_age
{%- endmacro %}
