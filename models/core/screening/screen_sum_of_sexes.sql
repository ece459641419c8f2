-- A total of both sexes that the file gives should be women and men together.
{{ config(materialized="ephemeral") }}

with
    sums as (
        select
            dataset,
            geo,
            year,
            measure,
            sum(known + unknown) filter (where sex = 'total') as total,
            sum(known + unknown) filter (where sex <> 'total') as both_sexes
        from {{ ref("stg_series") }}
        where
            is_complete
            and measure in ('deaths', 'cause_deaths', 'population', 'exposure')
            and coalesce(cause, 'all') = 'all'
        group by dataset, geo, year, measure, date, cause_label, first_age
        having count(*) = 3
    ),

    with_unknown_sex as (
        select dataset
        from {{ ref("raw_files") }}
        where list_contains(note_codes::varchar[], 'sex_unknown')
    )

select
    dataset,
    geo,
    'total'::landing.sex as sex,
    year,
    'doubtful' as verdict,
    min(
        format(
            'The total of both sexes is not the sum of women and men: {} is {:,.0f}, against {:,.0f}.',
            replace(measure::varchar, 'cause_', ''),
            total,
            both_sexes
        )
    ) as detail
from sums
semi join {{ ref("scr_populations") }} using (dataset, geo, year)
-- Some offices round each count to hide small ones.
where
    abs(total - both_sexes) > 0.005 * total + least(3 + sqrt(total), 30)
    and not (total > both_sexes and dataset::varchar in (from with_unknown_sex))
group by all
