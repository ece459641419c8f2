-- Years of potential life lost: each death counts the years from its age to the limit.
{% set keys = population_key() ~ ", cause" %}

with
    limits as (
        select
            dataset,
            {{ setting("apvp.ages[0]", "integer") }} as first_age,
            {{ setting("apvp.ages[1]", "integer") }} + 1 as age_limit
        from {{ ref("raw_settings") }}
    ),

    -- A group of the standard is split over its years of age as the European Standard Population
    -- is,
    -- so that any span of ages has a weight.
    yearly_shape as (
        select unnest(range(age, age + width)) as single_age, weight / width as shape
        from
            (
                select age, weight, coalesce(lead(age) over (order by age) - age, 5) as width
                from {{ ref("ref_standard_populations") }}
                where standard = 'esp2013'
            )
    ),

    yearly_weights as (
        select
            dataset,
            single_age,
            weight * shape / sum(shape) over (partition by dataset, age) as weight
        from {{ ref("int_standard_weights") }}
        join yearly_shape on single_age >= age and single_age < coalesce(age + age_width, 999)
    ),

    weights_below as (
        select dataset, bound::integer as bound, sum(if(single_age < bound, weight, 0)) as weight
        from yearly_weights, range(133) as bounds(bound)
        group by all
    ),

    premature_deaths as (
        select
            rates.*,
            deaths * (age_limit - (age + age_width / 2)) as years_lost,
            upper_end.weight - lower_end.weight as weight
        from ({{ whole_causes(ref("int_cause_rates"), ["exposure"]) }}) as rates
        join limits using (dataset)
        join
            weights_below as lower_end
            on lower_end.dataset = rates.dataset
            and lower_end.bound = age
        join
            weights_below as upper_end
            on upper_end.dataset = rates.dataset
            and upper_end.bound = age + age_width
        where age >= first_age and age + age_width <= age_limit
    )

select
    {{ keys }},
    min(age) as first_age,
    max(age + age_width - 1) as last_age,
    sum(deaths) as deaths,
    sum(years_lost) as years_lost,
    sum(years_lost) / nullif(sum(deaths), 0) as mean_years_lost,
    1e5 * sum(years_lost) / nullif(sum(exposure), 0) as rate,
    1e5
    * sum(weight * years_lost / nullif(exposure, 0))
    / nullif(sum(weight) filter (where exposure > 0), 0) as standardised_rate,
    is_doubtful
from ({{ marked("premature_deaths") }})
group by {{ keys }}, is_doubtful
