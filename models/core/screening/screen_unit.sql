-- Rates a hundred times too high or too low come from a unit that the file did not state.
{{ config(materialized="ephemeral") }}

with
    -- Populations differ least at old ages.
    levels as (
        select
            {{ population_key() }},
            has_counts,
            {% for amount in ["deaths", "exposure", "expected"] %}
                coalesce(
                    sum({{ amount }}) filter (where age >= 50), sum({{ amount }})
                ) as {{ amount }},
            {% endfor %}
        from {{ ref("scr_groups") }}
        group by all
    ),

    wrong as (
        select
            *,
            deaths > expected as is_high,
            -- Most populations of today are somewhat below the reference.
            abs(log10(greatest(deaths, 1e-9) / greatest(0.7 * expected, 1e-9))) as digits
        from levels
        where
            (
                deaths > exposure
                and {{ poisson_z("deaths", "15 * expected + 5") }} > {{ beyond_chance() }}
            )
            or (deaths < expected / 250 and expected > 100)
    ),

    units(power, figure, of_counts, of_rates, rate_setting) as (
        values
            (2, 'a hundred', 'hundreds', 'in percent', 'percent'),
            (3, 'a thousand', 'thousands', 'per 1,000', 'per_1000'),
            (4, '10,000', null, 'per 10,000', 'per_10000'),
            (5, '100,000', null, 'per 100,000', 'per_100000'),
            (6, 'a million', 'millions', 'per million', '1000000')
    )

select
    {{ population_key() }},
    'unusable' as verdict,
    case
        when deaths = 0
        then
            format(
                'There are no deaths at all among {:,.0f} older people. Are they missing?', exposure
            )
        when exposure = 0
        then
            'There are deaths, but no people. Is the population missing, or in thousands and rounded?'
        when has_counts
        then
            format(
                'The rates are about {0} times too {1}. {2} in {3}? Then set `input: {{ "{{" }}unit: {{ "{{" }}{4}: {3}{{ "}}}}" }}`.{5}',
                figure,
                if(is_high, 'high', 'low'),
                if(is_high, 'Is the population', 'Are the deaths'),
                of_counts,
                if(is_high, 'population', 'deaths'),
                if(is_high, ' Or are deaths and population swapped?', '')
            )
        when is_high
        then
            format(
                'The rates are about {} times too high. Are they {}? Then set `input: {{ "{{" }}unit: {}{{ "}}" }}`.',
                figure,
                of_rates,
                rate_setting
            )
        else
            format(
                'The rates are about {} times too low. Were they divided once too often?', figure
            )
    end as detail
from wrong
join units on of_counts is not null or not has_counts
qualify row_number() over (partition by {{ population_key() }} order by abs(digits - power)) = 1
