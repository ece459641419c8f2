-- Stops the build where the causes are more than their total, as when one is nested in another.
with
    excesses as (
        select
            {{ population_key() }},
            age,
            age_width,
            sum(reported) filter (where cause <> 'all') as named,
            sum(reported) filter (where cause = 'all') as total
        from {{ ref("int_cause_counts") }}
        join ({{ rounding_of_deaths() }}) using (dataset)
        group by all
        -- At worst, every cause was rounded up and their total down.
        having named > total + if(max(rounding) > 1, max(rounding) * count(*), 0.5)
    ),

    problems as (
        select
            format(
                '{}, line {}: the causes sum to {} deaths, but all causes are {} ({}, {}, {}, age {}).'
                || ' If one is part of another, give its ICD codes under input.labels.cause, or leave it out.',
                min(file),
                arg_min(line, (file, cause <> 'all', line)),
                printf('%.10g', named),
                printf('%.10g', total),
                geo,
                sex,
                year,
                {{ age_label("excesses.age", "excesses.age_width") }}
            ) as message
        from excesses
        join {{ ref("raw_observations") }} as observations using ({{ population_key() }})
        where
            measure = 'cause_deaths'
            and observations.age >= excesses.age
            and observations.age < coalesce(excesses.age + excesses.age_width, 999)
        group by {{ population_key() }}, excesses.age, excesses.age_width, named, total
    )

    {{ refuse("problems") }}
