-- The largest table is a view here, so that publishing is the only time it is written whole.
-- depends_on: {{ ref("int_method_check") }}
{{ config(materialized="view") }}

{% for tables in ["int_period_tables", "int_abridged_tables"] %}
    select
        {{ population_key() }},
        tables.method,
        tables.grid,
        {{ life_table_columns() }},
        ex_lower,
        ex_upper,
        coalesce(tables.method = chosen.method and tables.grid = chosen.grid, false) as is_default,
        is_estimated
    from {{ ref(tables) }} as tables
    join
        {{ ref("int_default_tables") }} as chosen using (population)
        {{ "union all" if not loop.last }}
{% endfor %}
