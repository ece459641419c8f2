-- Nothing vanishes: deaths that no result has, or people that do not add up, are a doubt.
{{ config(materialized="ephemeral") }}

with
    of_the_core as (
        select
            {{ population_key() }},
            file,
            min(line) as line,
            measure,
            sum(amount) as amount,
            reason || coalesce(' (' || min(overlap) || ')', '') as reason
        from {{ ref("int_value_fates") }}
        join {{ ref("int_reasons") }} using (why)
        where
            fate = 'unused'
            and not is_derived
            and (
                measure in ('deaths', 'cause_deaths')
                or (why = 'groups_differ' and largest_gap > 0.001)
            )
        group by {{ population_key() }}, file, measure, reason
    ),

    -- A death of unknown sex may be of either.
    of_the_readers as (
        select populations.*, file, measure, amount, reason
        from {{ ref("raw_set_aside") }} as set_aside
        join
            (select distinct {{ population_key() }} from {{ ref("stg_series") }}) as populations
            on populations.dataset::varchar = set_aside.dataset
            and populations.geo::varchar = set_aside.geo
            and populations.year = set_aside.year
            and coalesce(populations.sex::varchar = set_aside.sex, true)
        where fate = 'unused' and measure in ('deaths', 'cause_deaths')
    )

select
    {{ population_key() }},
    'doubtful' as verdict,
    first(
        format(
            '{:,.0f} {} in {}{} are not used: {}.',
            amount,
            if(measure in ('deaths', 'cause_deaths'), 'deaths', 'people'),
            parse_filename(file),
            coalesce(', from line ' || line || ',', ''),
            reason
        )
        order by measure <> 'deaths', reason like 'a total%', amount desc, file
    ) as detail
from
    (
        select *
        from of_the_core
        union all by name
        select *
        from of_the_readers
    )
where amount > 0
group by all
