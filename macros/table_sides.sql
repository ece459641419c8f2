{#- One key of a struct that an analyst typed, as text; null if it is left out. -#}
{% macro typed_key(side, key) -%}
    json_extract_string(lower(to_json({{ side }})::varchar), '$.{{ key }}')
{%- endmacro %}

{#- The same, taken from the other side unless this one has a key in `unless`. -#}
{% macro side_key(side, other, key, unless=[]) -%}
    coalesce(
        {{ typed_key(side, key) }},
        if(
            true
            {% for name in unless %} and {{ typed_key(side, name) }} is null {% endfor %},
            {{ typed_key(other, key) }},
            null
        )
    )
{%- endmacro %}

{#- Each base table as the period table of its base year. It ends where q first reaches 1. -#}
{% macro base_life_tables() -%}
    {%- set table_key = population_key() ~ ", method" %}
    with
        base_rates as (
            select
                {{ table_key }},
                age,
                if(age < last_age, 1, null) as age_width,
                {{ mx_from_qx("qx", 0.5, 1) }} as mx,
                if(age < last_age, 0.5::double, null) as ax,
                qx
            from
                (
                    select
                        *,
                        base_year as year,
                        least(min(if(qx = 1, age, null)) over base, max(age) over base) as last_age
                    from {{ ref("base_tables") }}
                    window base as (partition by dataset, geo, sex, method)
                ) as with_last_age
            where age <= last_age
        )

    select *
    from ({{ life_table("base_rates", table_key) }}) as whole_tables
{%- endmacro %}

{#-
    The one life table that the struct `side` names, from any table of the warehouse, or an error.

    The keys are written out in each filter, where they fold to constants before anything is read.
-#}
{% macro named_table(side, other) -%}
    {%- set of_people = ["dataset", "geo", "year", "cohort", "method", "model"] %}
    {%- set wanted = {
        "dataset": side_key(side, other, "dataset"),
        "geo": side_key(side, other, "geo"),
        "sex": side_key(side, other, "sex"),
        "year": side_key(side, other, "year", ["cohort", "family", "level_e0"])
        ~ "::integer",
        "cohort": side_key(
            side, other, "cohort", ["year", "model", "family", "level_e0"]
        )
        ~ "::integer",
        "family": side_key(side, other, "family", of_people),
        "level_e0": side_key(side, other, "level_e0", of_people) ~ "::double",
        "method": typed_key(side, "method"),
        "model": typed_key(side, "model"),
        "grid": typed_key(side, "grid"),
    } %}
    {%- set period = ["dataset", "geo", "sex", "year"] %}
    {%- set generation = ["dataset", "geo", "sex", "cohort", "method"] %}
    {#- Each source, its key, and what else must hold. An earlier one is preferred, so the
        blend makes no side ambiguous that would name one table without it. #}
    {%- set sources = [
        (
            "life_tables_by_method",
            period + ["method", "grid"],
            "is_default or coalesce("
            ~ wanted.method
            ~ ", "
            ~ wanted.grid
            ~ ") is not null",
        ),
        ("graduated_life_tables", period + ["method"], wanted.method ~ " is not null"),
        ("base_life_tables", period + ["method"], wanted.method ~ " is not null"),
        ("forecast_life_tables", period + ["model"], "true"),
        ("forecasts", period + ["model"], "true"),
        ("cohort_life_tables", generation, "method <> 'blend'"),
        ("cohort_life_tables", generation, "method = 'blend'"),
        ("model_life_tables", ["family", "sex", "level_e0"], "true"),
    ] %}
    with
        base_life_tables as ({{ base_life_tables() }}),

        matches as (
            {% for source, key, condition in sources %}
                select
                    {{ loop.index }} as preference,
                    concat_ws(' ', {{ key | reject("eq", "grid") | join(", ") }}) as label,
                    {{ "grid" if "grid" in key else "''" }} as own_grid,
                    age,
                    age_width,
                    mx,
                    lx,
                    ex
                from {{ source if source == "base_life_tables" else ref(source) }}
                where
                    ({{ condition }})
                    {% for name, value in wanted.items() %}
                        {% if name in key %}
                            and (
                                {{ value }} is null
                                or {{
                                    (
                                        name
                                        if name in ["year", "cohort", "level_e0"]
                                        else "lower(" ~ name ~ ")"
                                    )
                                }} = {{ value }}
                            )
                        {% elif name not in ["dataset", "geo"] %} and {{ value }} is null
                        {% endif %}
                    {% endfor %}
                    {{ "union all" if not loop.last }}
            {% endfor %}
        ),

        best as (
            select *
            from matches
            qualify
                preference = min(preference) over ()
                and own_grid = max(own_grid) over (partition by label)
        ),

        found as (select list_sort(list(distinct label)) as labels from best)

    select label, age, age_width, mx, lx, ex
    from found
    left join best on true
    where
        case
            when
                typeof({{ side }}) not like 'STRUCT%'
                or not list_has_all(
                    ['{{ wanted | join("', '") }}'], json_keys(lower(to_json({{ side }})::varchar))
                )
            then
                error(
                    'Name a table by some of {{ wanted | join(", ") }}, as in {sex: ''male'', year: 2020}. Got '
                    || to_json({{ side }})::varchar
                )
            when label is null
            then
                error(
                    'No life table matches ' || concat_ws(
                        ', '
                        {% for name, value in wanted.items() %}
                            , '{{ name }} ' || {{ value }}
                        {% endfor %}
                    )
                    || '.'
                )
            when len(labels) > 1
            then
                error(
                    len(labels)
                    || ' life tables match '
                    || to_json({{ side }})::varchar
                    || '; add a key to choose among '
                    || array_to_string(labels[:6], '; ')
                    || if(len(labels) > 6, '; ...', '.')
                )
            else true
        end
{%- endmacro %}

{#- The tables `from_side` and `to_side` in one row for each age that they share, as from_* and to_*. -#}
{% macro side_by_side() -%}
    {%- set columns = ["label", "mx", "px", "lx", "ex", "next_ex", "years"] %}
    with
        sides as (
            select 0 as step, 0 as pair, *
            from ({{ named_table("from_side", "to_side") }}) as from_table
            union all
            select 1, 0, *
            from ({{ named_table("to_side", "from_side") }}) as to_table
        ),

        regrouped as (
            select
                * replace (
                    if(age_width is not distinct from shared_width, mx, (1 - px) / years) as mx
                )
            from ({{ on_shared_ages("sides", "pair") }}) as on_one_grid
        ),

        paired as (
            select
                age,
                shared_width as age_width
                {%- for column in columns %}
                    ,
                    max({{ column }}) filter (where step = 0) as from_{{ column }},
                    max({{ column }}) filter (where step = 1) as to_{{ column }}
                {%- endfor %}
            from regrouped
            group by age, shared_width
        )

    select paired.*
    from (select 1) as one_row
    left join paired on true
    where if(age is null, error('No age group starts at the same age in the two tables.'), true)
{%- endmacro %}
