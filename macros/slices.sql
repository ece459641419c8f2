{#-
    A large model is made a slice at a time, so that its sorts fit in memory. `meta.sliced_by` names
    the table whose size decides. The model reads that table through `slice_of`; or else it is a
    union of `meta.parts` queries, and keeps each where `is_in_slice`.
-#}
{% macro create_in_slices(relation, query, meta) -%}
    {%- set rows = run_query("select count(*) from " ~ meta.sliced_by).rows[0][0] | int %}
    {%- set count = meta.parts or [rows, 1] | max %}
    {%- set size = 1 if meta.parts and rows > 3000000 else 1024 %}
    {%- for first in range(0, count, size) %}
        {%- set verb = "create table %s as" if loop.first else "insert into %s" %}
        {{ "set variable slice = [%d, %d]; " % (first, first + size - 1) }}
        {{ verb % relation ~ " (" ~ query ~ ");" }}
    {%- endfor %}
    {{ "reset variable slice" }}
{%- endmacro %}

{% macro is_in_slice(number) -%}
    {{ number }} >= coalesce(getvariable('slice')[1], 0)
    and {{ number }} <= coalesce(getvariable('slice')[2], 1000000000)
{%- endmacro %}

{% macro slice_of(source) -%}
    select * from {{ source }} where {{ is_in_slice("rowid") }}
{%- endmacro %}

{#- The models `prefix ~ name`. One reads a slice, so the rows of the others must come only once. -#}
{% macro sliced_union(prefix, names, sliced) -%}
    {%- for name in names %}
        {{ enumerated(ref(prefix ~ name)) }}
        where
            {{ "true" if name == sliced else is_in_slice(0) }}
            {{ "union all by name" if not loop.last }}
    {%- endfor %}
{%- endmacro %}
