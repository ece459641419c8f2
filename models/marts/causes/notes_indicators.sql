{{ config(materialized="ephemeral") }}

with
    causes as (
        select series.*
        from {{ ref("stg_series") }} as series
        anti join
            {{ ref("int_held_causes") }} as held on {{ alike("held", "series", series_key()) }}
        where measure = 'cause_deaths'
    ),

    totals as (
        select distinct {{ population_key() }}, total_from from {{ ref("int_cause_counts") }}
    )

select
    {{
        note(
            "no_standardised_rate",
            "skipped",
            "standardised_rates",
            "'A standardised rate needs deaths and exposure at all the ages of the standard, in groups that start and end with standardised.ages.'",
        )
    }}
from {{ ref("life_expectancy") }}
anti join {{ ref("standardised_rates") }} using ({{ population_key() }})
union all
select
    {{
        note(
            "no_mortality_ratio",
            "skipped",
            "mortality_ratios",
            "'Its reference has other ages than its own, or no counts of that sex and year.'",
        )
    }}
from {{ ref("int_references") }}
where lacks_ages
union all
select distinct
    {{
        note(
            "ratio_of_some_ages",
            "warning",
            "mortality_ratios",
            "format('Its ratio is of ages {}{} alone, as its deaths are.', first_age, coalesce(' to ' || last_age, ' and over'))",
        )
    }}
from {{ ref("mortality_ratios") }}
where first_age > 0 or last_age is not null
union all
select distinct
    {{
        note(
            "no_ratio_by_cause",
            "skipped",
            "mortality_ratios",
            "'Its reference lacks its causes, so it has only the ratio of all causes.'",
        )
    }}
from {{ ref("standardised_rates") }}
semi join {{ ref("mortality_ratios") }} using ({{ population_key() }})
anti join {{ ref("mortality_ratios") }} using ({{ population_key() }}, cause)
union all
select
    {{
        note(
            "no_years_lost",
            "skipped",
            "apvp",
            "'Years of life lost need deaths in age groups within apvp.ages.'",
        )
    }}
from {{ ref("life_expectancy") }}
anti join {{ ref("apvp") }} using ({{ population_key() }})
union all
select distinct
    {{
        note(
            "apvp_ages_narrowed",
            "warning",
            "apvp",
            "format('Only ages {} to {} are counted: the age groups do not match apvp.ages.', first_age, last_age)",
        )
    }}
from {{ ref("apvp") }}
join {{ ref("raw_settings") }} using (dataset)
where
    first_age <> {{ setting("apvp.ages[0]", "integer") }}
    or last_age <> {{ setting("apvp.ages[1]", "integer") }}
union all
select distinct
    {{
        note(
            "causes_without_total",
            "skipped",
            "cause_death_rates",
            "'The causes have no total of all causes with every age.'",
        )
    }}
from causes
anti join totals using ({{ population_key() }})
union all
select
    {{
        note(
            "causes_summed",
            "warning",
            "cause_death_rates",
            "'The file has no total, so its causes are taken to be all the deaths.'",
        )
    }}
from totals
anti join
    (select * from {{ ref("int_counts") }} where measure = 'deaths') using ({{ population_key() }})
where total_from = 'sum'
union all
select
    {{
        note(
            "causes_partial",
            "adjusted",
            "cause_death_rates",
            "'The file has only some causes; the rest of the all-cause deaths are under other.'",
        )
    }}
from totals
where total_from = 'other_file'
union all
select distinct
    {{
        note(
            "cause_ages_missing",
            "adjusted",
            "cause_death_rates",
            "format('{} has no count at some ages; any such deaths are under other.', cause)",
        )
    }}
from causes
anti join {{ ref("stg_hidden_cells") }} using ({{ population_key() }}, cause)
where cause <> 'all' and not (is_complete or is_extract)
union all
select distinct
    {{
        note(
            "no_cause_deleted_table",
            "skipped",
            "cause_deleted_life_expectancy",
            "'The table starts above birth, or one cause has every death of the open group.'",
        )
    }}
from {{ ref("int_cause_shares") }}
anti join {{ ref("cause_deleted_life_expectancy") }} using ({{ population_key() }}, cause)
union all
select distinct
    {{
        note(
            "cause_absent",
            "warning",
            "cause_death_rates",
            "format('{} has no count here, and is shown as zero; any such deaths are {}.', cause, if(total_from= 'sum', 'in no result', 'under other'))",
        )
    }}
from {{ ref("int_cause_deaths") }}
join totals using ({{ population_key() }})
semi join (select * from causes where cause <> 'all') using ({{ population_key() }})
anti join {{ ref("int_cause_counts") }} using ({{ population_key() }}, cause)
anti join {{ ref("stg_hidden_cells") }} using ({{ population_key() }}, cause)
where cause not in ('all', 'other')
union all
select
    {{
        note(
            "oldest_not_at_risk",
            "warning",
            "standardised_rates",
            "format('No one is at risk from age {}; the older ages take the rate of the group before.', age)",
        )
    }}
from
    (
        select {{ population_key() }}, max(coalesce(age + age_width, 999)) as age
        from {{ ref("int_death_rates") }}
        where exposure > 0
        group by all
    )
semi join
    (select * from {{ ref("standardised_rates") }} where last_age is null) using (
        {{ population_key() }}
    )
where age <= 80
union all
select
    {{
        note(
            "standard_ends_early",
            "warning",
            "standardised_rates",
            "format('The standard population''s last weight stands for all ages from {}, so these rates are of all ages, and not of those under some limit; standardised.ages sets one.', age)",
            "dataset",
        )
    }}
from {{ ref("int_standard_weights") }}
semi join {{ ref("standardised_rates") }} using (dataset)
where age_width is null and age < 80 and age_limit is null
union all
select
    {{
        note(
            "cause_hidden",
            "warning",
            "cause_death_rates",
            "format('{} is suppressed or empty at some ages, which have no rate. {}', cause, if(bool_or(are_many), 'In sums over ages, all its deaths are under other.', 'Sums over ages lack those few deaths, which are under other.'))",
        )
    }}
from {{ ref("int_hidden_causes") }}
group by {{ population_key() }}, cause
union all
select
    {{
        note(
            "grid_changes",
            "info",
            "standardised_rates",
            "format('The age groups change in {}, so rates before and after are not quite comparable; is_break marks it.', if(count(*) = 1, min(year)::varchar, count(*) || ' years'))",
            "dataset, geo, sex",
        )
    }}
from {{ ref("standardised_rates") }}
where is_break and cause = 'all'
group by dataset, geo, sex
