{#-
    Deaths by cause for a sum over ages. A cause with many hidden deaths would come out too low, so
    all of it joins `other`. `kept` are columns that every cause of an age shares.
-#}
{% macro whole_causes(source, kept=[]) -%}
    {%- set hidden = (
        "(select distinct "
        ~ population_key()
        ~ ", cause from "
        ~ ref("int_hidden_causes")
        ~ " where are_many)"
    ) -%}
    {%- set columns = (["age", "age_width"] + kept) | join(", ") -%}
    select {{ population_key() }}, cause, {{ columns }}, deaths
    from {{ source }}
    anti join {{ hidden }} using ({{ population_key() }})
    union all
    select
        {{ population_key() }}, if(hidden.cause is null, cause, 'other'), {{ columns }}, sum(deaths)
    from {{ source }}
    semi join {{ hidden }} using ({{ population_key() }})
    left join {{ hidden }} as hidden using ({{ population_key() }}, cause)
    group by all
{%- endmacro %}
