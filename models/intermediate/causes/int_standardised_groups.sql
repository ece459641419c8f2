-- Deaths, exposure and the standard's weight, on the grid that the data and the standard share.
-- A group with no one at risk has no rate, so it joins the one before it, or the first one
-- after. Asking for a third member is what takes its bound out of the common grid.
{% set keys = population_key() ~ ", cause" %}

with
    standards as (select * from {{ ref("int_standard_weights") }}),

    -- The standard, cut to standardised.ages.
    weights as (
        select
            dataset,
            standard,
            greatest(standards.age, first_age) as age,
            least(standards.age + standards.age_width, age_limit)
            - greatest(standards.age, first_age) as age_width,
            if(
                standards.age < first_age
                or coalesce(standards.age + standards.age_width, 999) > age_limit,
                list_sum(
                    [
                        year.weight for year
                        in years if year.age
                        between coalesce(first_age, 0) and coalesce(age_limit, 999) - 1
                    ]
                ),
                standards.weight
            ) as weight
        from standards
        where
            standards.age < coalesce(age_limit, 999)
            and coalesce(standards.age + standards.age_width, 999) > coalesce(first_age, 0)
    ),

    spans as (
        select
            dataset,
            standard,
            min(age) as first_age,
            max(coalesce(age + age_width, 999)) as age_limit
        from weights
        group by all
    ),

    -- Summing to the standard's groups first leaves far fewer rows to match.
    standard_groups as (
        select dataset, weights.age as standard_age, every_age::integer as age
        from weights, range(weights.age, coalesce(weights.age + age_width, 131)) as ages(every_age)
    ),

    counts as (
        select
            {{ keys }},
            min(age) as age,
            {{ joint_width() }} as age_width,
            sum(deaths) as deaths,
            sum(exposure) as exposure
        from ({{ whole_causes(ref("int_cause_rates"), ["exposure"]) }})
        join standard_groups using (dataset, age)
        group by {{ keys }}, standard_age
    ),

    both_sides as (
        select
            counts.*,
            if(
                age = min(age) over ages
                or (exposure > 0 and age > min(if(exposure > 0, age, null)) over ages),
                2,
                3
            ) as members
        from counts
        join spans using (dataset)
        window ages as (partition by {{ keys }})
        -- A rate over some of the standard's ages would not be comparable.
        qualify
            min(age) over ages = first_age
            and max(coalesce(age + age_width, 999)) over ages = age_limit
        union all by name
        select {{ keys }}, age, age_width, weight, 2 as members
        from (select distinct {{ keys }} from counts)
        join weights using (dataset)
    )

select *
from ({{ on_common_grid("both_sides", keys, ["deaths", "exposure", "weight"], "members") }})
join spans using (dataset)
