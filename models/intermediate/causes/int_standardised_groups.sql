-- Deaths, exposure and the standard's weight, on the grid that the data and the standard share.
-- A group with no one at risk has no rate, so it joins the one before it, or the first one
-- after. Asking for a third member is what takes its bound out of the common grid.
{% set keys = population_key() ~ ", cause" %}

with
    weights as (select * from {{ ref("int_standard_weights") }}),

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
        left join standard_groups using (dataset, age)
        group by {{ keys }}, standard_age
    ),

    both_sides as (
        select
            *,
            if(
                age = min(age) over ages
                or (exposure > 0 and age > min(if(exposure > 0, age, null)) over ages),
                2,
                3
            ) as members
        from counts
        window ages as (partition by {{ keys }})
        qualify bool_or(age_width is null) over ages
        union all by name
        select {{ keys }}, age, age_width, weight, 2 as members
        from (select distinct {{ keys }} from counts)
        join weights using (dataset)
    )

select *
from ({{ on_common_grid("both_sides", keys, ["deaths", "exposure", "weight"], "members") }})
