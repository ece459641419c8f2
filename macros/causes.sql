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

{% macro premature_ages() -%}
    select
        dataset,
        {{ setting("apvp.ages[0]", "integer") }} as first_age,
        {{ setting("apvp.ages[1]", "integer") }} + 1 as age_limit
    from {{ ref("raw_settings") }}
{%- endmacro %}

{#- From mid-group to the limit; null for a group that is not within those ages. -#}
{% macro years_lost_by_a_death() -%}
    if(age >= first_age and age + age_width <= age_limit, age_limit - (age + age_width / 2), null)
{%- endmacro %}

{#-
    Rates per 100,000, with the interval of Dobson and others (1991), from these sums over ages:
    `observed` deaths, people `at_risk`, the weighted `rate` and its `variance`.
-#}
{% macro standardised_columns() -%}
    observed as deaths,
    1e5 * observed / at_risk as crude_rate,
    1e5 * rate as rate,
    1e5 * if(
        observed > 0,
        greatest(rate + sqrt(variance / observed) * (poisson_lower(observed) - observed), 0),
        0
    ) as rate_lower,
    1e5 * if(
        observed > 0,
        rate + sqrt(variance / observed) * (poisson_upper(observed) - observed),
        poisson_upper(observed) / at_risk
    ) as rate_upper
{%- endmacro %}
