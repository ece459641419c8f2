{#- A setting that gives each `sex` values at some ages, as a list of points in order of age. -#}
{% macro setting_by_age(path) -%}
    list_sort(map_entries(json_extract(settings, '$.{{ path }}.' || sex)::map(integer, double)))
{%- endmacro %}

{#- The value at `age`: linear between the points, and level outside them. Null with no points. -#}
{% macro value_at_age(points) -%}
    {%- set below -%}
        coalesce(list_filter({{ points }}, lambda point:point.key <= age)[-1], {{ points }} [1])
    {%- endset -%}
    {%- set above -%}
        coalesce(list_filter({{ points }}, lambda point:point.key >= age)[1], {{ points }} [-1])
    {%- endset -%}
    (
        {{ below }} ['value'] + coalesce(
            ({{ above }} ['value'] - {{ below }} ['value'])
            * (age - {{ below }} ['key'])
            / nullif({{ above }} ['key'] - {{ below }} ['key'], 0),
            0
        )
    )
{%- endmacro %}
