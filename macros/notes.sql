{#-
    The columns of a build note. `code` names it, whatever its wording; `kind` is skipped, adjusted,
    warning or info; `topic` is the table it concerns; `reason` is an SQL expression. `about` lists
    which of dataset, geo, sex, year and file the rows have. A code or kind that differs from row to
    row is `none`, and is then taken from the column of that name.
-#}
{% macro note(code, kind, topic, reason, about="dataset, geo, sex, year") -%}
    {%- set known = about.replace(" ", "").split(",") %}
    {%- for column in ["dataset", "geo", "sex", "year", "file"] %}
        cast(
            {{ column if column in known else "null" }}
            as {{ "integer" if column == "year" else "varchar" }}
        ) as {{ column }},
    {%- endfor %}
    {{ quoted(kind) if kind else "kind" }} as kind,
    '{{ topic }}' as topic,
    {{ reason }} as reason,
    {{ quoted(code) if code else "code" }} as code
{%- endmacro %}

{#- Stops the build, as the user's mistake, if `problems` has a row with a `message`. -#}
{% macro refuse(problems) -%}
    select
        case
            when count(*) > 0
            then
                error(
                    'InputError: '
                    || array_to_string(list_sort(list(message))[:5], chr(10))
                    || if(count(*) > 5, chr(10) || '... and ' || (count(*) - 5) || ' more.', '')
                )
            else true
        end as passed
    from {{ problems }}
{%- endmacro %}

{% macro age_label(age="age", width="age_width") -%}
    case
        when {{ width }} is null
        then {{ age }} || '+'
        when {{ width }} = 1
        then {{ age }}::varchar
        else {{ age }} || '-' || ({{ age }} + {{ width }} - 1)
    end
{%- endmacro %}

{#- What the data must have for a life-table method. -#}
{% macro method_needs(method) -%}
    case
        {{ method }}
        {%- for name, needs in var("life_table_methods").items() %}
            when '{{ name }}' then {{ quoted(needs) }}
        {%- endfor %}
    end
{%- endmacro %}
