{#-
    The wholes that `source` lacks but has every part of: both sexes, a region from its provinces,
    a country from its regions; one row for each part. `keys` are the other columns that tell its
    runs of ages apart.
-#}
{% macro parts_of_wholes(source, keys) -%}
    with
        given as (select distinct {{ keys }}, geo, sex from {{ source }}),

        parts_0 as (select *, [{'geo':geo, 'sex':sex}] as parts from given),

        parts_1 as (
            select *
            from parts_0
            union all
            select {{ keys }}, geo, 'total', flatten(list(parts))
            from parts_0
            group by {{ keys }}, geo
            having list_sort(list(sex)) = ['female', 'male']
        ),

        {% for level in ["province", "region"] %}
            {% set known = "parts_" ~ loop.index %}
            parts_{{ loop.index + 1 }} as (
                select *
                from {{ known }}
                union all
                select *
                from
                    (
                        select {{ keys }}, parent as geo, sex, flatten(list(parts)) as parts
                        from {{ known }}
                        join
                            (
                                select geo, parent, count(*) over (partition by parent) as siblings
                                from {{ ref("ref_geographies") }}
                                where level = '{{ level }}'
                            ) using (geo)
                        group by {{ keys }}, parent, sex, siblings
                        having count(*) = siblings
                    )
                anti join {{ known }} using ({{ keys }}, geo, sex)
            ){{ "," if not loop.last }}
        {% endfor %}

    select
        {{ keys }},
        geo::landing.geo as whole_geo,
        sex::landing.sex as whole_sex,
        len(parts) as members,
        unnest(parts, recursive := true)
    from parts_3
    anti join given using ({{ keys }}, geo, sex)

{%- endmacro %}

{#- Those wholes, as the sums of their parts' `amounts`. -#}
{% macro missing_wholes(source, keys, amounts) -%}
    with
        recipes as ({{ parts_of_wholes(source, keys) }}),

        ingredients as (
            select
                {{ keys }},
                whole_geo as geo,
                whole_sex as sex,
                members,
                age,
                age_width,
                {{ amounts | join(", ") }}
            from {{ source }}
            join recipes using ({{ keys }}, geo, sex)
        )

    select *
    from ({{ on_common_grid("ingredients", keys ~ ", geo, sex", amounts, "members") }})
{%- endmacro %}

{#- Each row of `source` once for every place and sex that it lies within, its own included. -#}
{% macro within_wholes(source) -%}
    select *
    from
        (
            select
                parts.*,
                unnest(list_distinct([parts.geo::varchar, place.parent, above.parent]))::landing.geo
                as whole_geo
            from {{ source }} as parts
            left join {{ ref("ref_geographies") }} as place on place.geo = parts.geo::varchar
            left join {{ ref("ref_geographies") }} as above on above.geo = place.parent
        ),
        unnest(list_distinct([sex, 'total'])::landing.sex[]) as sexes(whole_sex)
{%- endmacro %}
