{{ config(materialized="ephemeral") }}

with
    series as (
        select *
        from {{ ref("stg_series") }}
        where measure not in ('nested_deaths', {{ rate_measures() }})
    ),

    totals as (
        select
            {{ population_key() }},
            sum(known + unknown) filter (where measure = 'deaths') as all_cause,
            sum(known + unknown) filter (where cause = 'all') as by_cause
        from series
        where is_complete
        group by all
    ),

    -- Eurostat's flags, of which a cell may have several.
    flags as (
        select
            dataset,
            geo,
            year,
            file,
            replace(measure, 'cause_deaths', 'deaths by cause') as measure,
            letter,
            case
                letter
                when 'b'
                then 'a break in the series'
                when 'd'
                then 'differing in definition'
                when 'e'
                then 'estimated'
                when 'f'
                then 'forecast'
                when 'i'
                then 'imputed'
                when 'p'
                then 'provisional'
                when 'r'
                then 'revised'
                when 's'
                then 'estimated by Eurostat'
                when 'u'
                then 'of low reliability'
                else 'special'
            end as meaning,
            count(*) as cells
        from
            (
                select dataset, geo, year, file, measure, unnest(string_split(flag, '')) as letter
                from {{ ref("raw_observations") }}
                where flag is not null and measure <> 'nested_deaths'
            )
        group by all
    )

select {{ note(none, "info", "input", "text", "dataset, file") }}
from
    (
        select
            dataset, file, unnest(notes::varchar[]) as text, unnest(note_codes::varchar[]) as code
        from {{ ref("raw_files") }}
    )
union all
select
    {{
        note(
            "zeros_left_out",
            "adjusted",
            "input",
            "'The deaths have no row for some ages, and never a zero, so those ages are taken to have zero deaths.'",
        )
    }}
from {{ ref("stg_left_out_zeros") }}
group by all
union all
select
    {{
        note(
            "period",
            "adjusted",
            "input",
            "format('This year stands for the period {}, of which it is the middle; its deaths and exposure are those of the whole period.', label)",
            "dataset, geo, year",
        )
    }}
from {{ ref("stg_periods") }}
semi join {{ ref("stg_series") }} using (dataset, geo)
where not is_of_people
union all
select
    {{
        note(
            "repeated_cells",
            "info",
            "input",
            "format('{} cells of {} are given more than once, and counted once.', count(*), measure)",
            "dataset",
        )
    }}
from {{ ref("stg_cells") }}
where copies > 1
group by dataset, measure
union all
select
    {{
        note(
            "source_flag",
            "info",
            "input",
            "format('The source flags {} cells of {} as {} ({}).', cells, measure, meaning, letter)",
            "dataset, geo, year, file",
        )
    }}
from flags
union all
select
    {{
        note(
            "unknown_age_spread",
            "adjusted",
            "input",
            "format('Those of unknown age in {} are spread over the ages in proportion.', measure)",
        )
    }}
from series
where unknown > 0 and known > 0
union all
select
    {{
        note(
            "cause_total_differs",
            "info",
            "input",
            "format('The deaths by cause total {:.0f}, and the all-cause deaths {:.0f}. Rates by cause use the first.', by_cause, all_cause)",
        )
    }}
from totals
where abs(by_cause - all_cause) >= 1
