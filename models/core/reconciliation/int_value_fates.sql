-- Every value in the files, summed by population and by why it has its fate, before screening.
{% set age_group = series_key() ~ ", age_role, age, age_width" %}
{% set cell = age_group ~ ", cohort" %}

with
    observations as not materialized(
        select * from {{ ref("raw_observations") }} where value is not null
    ),

    copied as (select * from {{ ref("stg_cells") }} where copies > 1),

    with_copies as (
        select observations.*, false as is_copy
        from observations
        anti join copied on {{ alike("observations", "copied", cell) }}
        union all
        select
            observations.*,
            row_number() over (
                partition by {{ prefixed("observations", cell) }}
                order by value desc, is_derived nulls first, file, line
            )
            > 1
        from observations
        semi join copied on {{ alike("observations", "copied", cell) }}
    ),

    squares as (select * from {{ ref("stg_squares") }} where value is null or is_given_whole),

    judged as (
        select
            cells.*,
            series.* exclude (dataset, geo, sex, year, measure, date, cause, cause_label, why),
            nested.overlap,
            case
                when is_copy
                then 'given_before'
                when cells.measure = 'births' or cells.is_derived and series.why is null
                then 'in_results'
                when cells.cohort is not null and squares.measure is not null
                then if(is_given_whole, 'square_given', 'lone_triangle')
                when cells.age_role = 'total'
                then why_its_total
                when nested.is_narrow and is_confirmed_by_total
                then 'within_group'
                when nested.why is not null
                then nested.why
                when cells.age < first_carried_age or cells.age >= end_carried_age
                then if(cells.value = 0, 'not_needed', 'ages_without_people')
                when cells.age_role = 'unknown' and known = 0 and is_in_death_rates
                then 'ages_missing'
                else series.why
            end as why,
            case
                when cells.age_role = 'total'
                then total_gap
                else nested.gap / if(cells.cohort is null, 1, 2)
            end as gap,
            is_in_death_rates
            and cells.age_role = 'group'
            and nested.why is null
            and not is_copy
            and (cells.cohort is null or squares.measure is null)
            and cells.age >= first_carried_age
            and cells.age < end_carried_age as is_published
        from with_copies as cells
        left join
            {{ ref("int_series_fates") }} as series on {{ alike("series", "cells", series_key()) }}
        left join squares on {{ alike("squares", "cells", age_group) }}
        left join
            {{ ref("stg_nested_groups") }} as nested
            on {{ alike("nested", "cells", series_key() ~ ", age, age_width") }}
    ),

    by_series as (
        select
            {{ series_key() }},
            file,
            coalesce(is_derived, false) as is_derived,
            counted_as,
            why,
            carrier_geo,
            carrier_sex,
            if(age >= open_age, open_age, null) as open_age,
            count(*) as cells,
            sum(value) as amount,
            sum(value * unknown_factor) filter (where is_published) as published,
            sum(gap) as gap,
            min(overlap) as overlap,
            min(line) as line,
            any_value(known) as known
        from judged
        group by all
    ),

    -- A coarser file of the same deaths need not agree with the finer to the last one.
    against_other_files as (
        select
            * replace (
                if(
                    why in ('total_differs', 'groups_differ', 'sum_of_groups')
                    and coalesce(
                        sum(amount) filter (
                            where gap is null and why <> 'given_before'
                        ) over own_file,
                        0
                    )
                    < known / 2
                    and abs(sum(gap) over (partition by {{ series_key() }}, file, why))
                    <= {{ sources_may_differ() }} * known,
                    'finer_source',
                    why
                ) as why
            )
        from by_series
        window own_file as (partition by {{ series_key() }}, file)
    )

select
    {{ population_key() }},
    file,
    is_derived,
    coalesce(
        counted_as, if(measure in ({{ death_measures() }}), 'deaths', measure::varchar)
    ) as measure,
    why,
    carrier_geo,
    carrier_sex,
    open_age,
    sum(cells) as cells,
    sum(amount) as amount,
    sum(published) as published,
    max(abs(gap) / nullif(known, 0)) as largest_gap,
    min(overlap) as overlap,
    min(line) as line
from against_other_files
group by all
