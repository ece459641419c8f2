-- A year that has not ended, or that lies far from all the others of its dataset.
{{ config(materialized="ephemeral") }}

with
    steps as (
        select
            *,
            year - lag(year) over years as step,
            least(step, lead(year) over years - year) as nearest,
            count(*) over (partition by dataset) as years
        from (select distinct dataset, year from {{ ref("scr_populations") }})
        window years as (partition by dataset order by year)
    ),

    years as (
        select
            dataset,
            year,
            nearest,
            years > 3
            and nearest > greatest(20, 5 * median(step) over (partition by dataset)) as is_far,
            year - year(current_date) as years_ahead
        from steps
    )

select
    {{ population_key() }},
    if(years_ahead > 0 and (is_far or years_ahead > 150), 'unusable', 'doubtful') as verdict,
    case
        when is_far
        then
            format(
                'The year is {}{} years from any other in the data. Is it mistyped?',
                if(years_ahead > 0, 'in the future, and ', ''),
                nearest
            )
        when years_ahead > 0
        then 'The year is in the future. Is it mistyped, or a projection?'
        else 'The year has not ended, so its deaths cannot all be in.'
    end as detail
from {{ ref("scr_populations") }}
join years using (dataset, year)
where is_far or years_ahead > 0 or (years_ahead = 0 and has_counts)
