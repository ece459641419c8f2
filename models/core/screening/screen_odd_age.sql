-- One age group far above or below both its neighbours has a mistyped count.
{{ config(materialized="ephemeral") }}
{% set times = 4 %}

with
    groups as (
        select
            *,
            {% for amount in ["deaths", "exposure"] %}
                lag({{ amount }}) over ages as {{ amount }}_below,
                lead({{ amount }}) over ages as {{ amount }}_above,
            {% endfor %}
        from {{ ref("scr_groups") }}
        where exposure > 0
        window ages as (partition by {{ population_key() }} order by age)
    ),

    {% set sides = [("deaths_below", "exposure_below"), ("deaths_above", "exposure_above")] %}
    compared as (
        select
            *,
            least(
                {% for deaths, exposure in sides %}
                    {{ rate_z("deaths", "exposure", deaths, exposure, times) }}{{ "," if not loop.last }}
                {% endfor %}
            )
            > {{ beyond_chance() }} as is_high,
            least(
                {% for deaths, exposure in sides %}
                    {{ rate_z(deaths, exposure, "deaths", "exposure", times) }}{{ "," if not loop.last }}
                {% endfor %}
            )
            > {{ beyond_chance() }} as is_low
        from groups
        where
            age between 1 and 89
            and age_width <= 10
            and deaths_below is not null
            and deaths_above is not null
    )

select
    {{ population_key() }},
    'doubtful' as verdict,
    arg_min(
        format(
            'The rate at age {} is {} those on either side. Is a count mistyped?',
            {{ age_label() }},
            if(is_high, 'over four times', 'under a quarter of')
        ),
        age
    ) as detail
from compared
-- The lowest rates of all are in childhood.
where is_high or (is_low and age >= 15)
group by all
