-- Stops the build on what no single line shows to be wrong.
{% set cell = series_key() ~ ", age_role, age, age_width" %}

with
    -- Publishers round counts to two decimals, and rates to six.
    doubtful as (
        select {{ cell }}
        from {{ ref("stg_cells") }}
        where disagreement > if(measure in ('mx', 'qx'), 1.1e-6, 0.021)
        union
        select {{ cell }}
        from {{ ref("stg_squares") }}
        where triangles_disagree
    ),

    lines as (
        select observations.*
        from {{ ref("raw_observations") }} as observations
        semi join doubtful on {{ alike("observations", "doubtful", cell) }}
        where value is not null
    ),

    -- A cell is set against its copies, and against the sum of its triangles.
    versions as (
        select {{ cell }}, cohort, file, line, value
        from lines
        union all
        select {{ cell }}, null, file, min(line), sum(value)
        from lines
        where cohort is not null
        group by all
        having count(*) = 2 and count(distinct cohort) = 2
    ),

    conflicts as (
        select
            format(
                '{}, line {}: {} is {}, but {}, line {} gives {} for the same cell ({}).'
                || ' Keep one of the two.'
                || if(
                    cohort is null,
                    '',
                    ' If each has some of one year''s death records, join them in one file.'
                ),
                arg_max(file, value),
                arg_max(line, value),
                regexp_replace(measure, 'cause_|nested_', ''),
                printf('%.12g', max(value)),
                arg_min(file, value),
                arg_min(line, value),
                printf('%.12g', min(value)),
                concat_ws(
                    ', ',
                    geo,
                    sex,
                    coalesce(date::varchar, year::varchar),
                    cause_label,
                    'age ' || coalesce({{ age_label() }}, age_role),
                    'cohort ' || cohort
                )
            ) as message
        from versions
        group by {{ cell }}, cohort
        having max(value) > min(value)
    ),

    without_population as (
        select
            folder
            || ': found deaths, but no population.'
            || ' Add a file with population or exposure by age.'
            || ' If there is one, `mortalis inspect` shows what was not used of it.' as message
        from
            (
                select distinct dataset, measure
                from {{ ref("stg_cells") }}
                where measure <> 'qx' or age > 0
            )
        join {{ ref("raw_settings") }} using (dataset)
        group by dataset, folder
        having
            bool_or(measure in ('deaths', 'cause_deaths'))
            and not bool_or(measure in ('population', 'exposure', 'births', {{ rate_measures() }}))
    ),

    -- Two periods with one middle year would be taken for one.
    overlaid as (
        select
            format(
                '{}: the periods within {} share the middle year {} in {}. Keep one, or put each in a folder of its own.',
                folder,
                label,
                year,
                geo
            ) as message
        from {{ ref("stg_periods") }}
        join {{ ref("raw_settings") }} using (dataset)
        where versions > 1
    ),

    problems as (
        select *
        from overlaid
        union all
        select *
        from conflicts
        union all
        select *
        from without_population
    )

    {{ refuse("problems") }}
