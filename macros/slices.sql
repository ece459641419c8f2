{#-
    A model whose rows each come from one row of `source` may be made a slice of those at a time.
    Its sorts then fit in memory. It reads `source` through `slice_of`.
-#}
{% macro create_in_slices(relation, query, source) -%}
    {%- set rows = run_query("select count(*) from " ~ source).rows[0][0] | int %}
    {%- for first in range(0, [rows, 1] | max, 1024) %}
        {%- set verb = "create table %s as" if loop.first else "insert into %s" %}
        {{ "set variable slice = [%d, %d]; " % (first, first + 1023) }}
        {{ verb % relation ~ " (" ~ query ~ ");" }}
    {%- endfor %}
    {{ "reset variable slice" }}
{%- endmacro %}

{% macro slice_of(source) -%}
    select *
    from {{ source }}
    where
        rowid >= coalesce(getvariable('slice')[1], 0)
        and rowid <= coalesce(getvariable('slice')[2], 1000000000)
{%- endmacro %}

{#- For a model's other sources, whose rows must come only once. -#}
{% macro is_first_slice() -%} coalesce(getvariable('slice')[1], 0) = 0 {%- endmacro %}
