-- The series that the files give, and that those of the sexes, or of the places within, add up to.
{{ config(materialized="ephemeral") }}
{% set rest = "dataset, year, measure, date, cause, cause_label" %}

with
    series as (
        select
            {{ series_key() }}, coalesce(known + unknown, stated_total) as amount, groups, rounding
        from {{ ref("stg_series") }}
        where measure not in ({{ rate_measures() }})
    ),

    unknown_sex as (
        select dataset, geo, year, replace(measure, 'cause_', '') as counted, sum(amount) as amount
        from {{ ref("raw_set_aside") }}
        where fate = 'used'
        group by all
    ),

    sexes as (
        select
            {{ rest }},
            geo,
            'total'::landing.sex as sex,
            sum(amount) as amount,
            sum(groups) as groups
        from series
        where sex <> 'total'
        group by all
    ),

    by_sex as (
        select whole.*, 'sum_of_sexes' as why
        from series as whole
        join sexes as parts on {{ alike("parts", "whole", series_key()) }}
        left join
            unknown_sex as unknown
            on unknown.dataset = whole.dataset::varchar
            and unknown.geo = whole.geo::varchar
            and unknown.year = whole.year
            and counted = regexp_replace(whole.measure::varchar, '^(cause|nested)_', '')
        where
            {{ adds_up("whole.amount", "parts.amount", "whole.groups + parts.groups") }}
            or whole.amount - parts.amount between 0 and unknown.amount
    ),

    every_sex as (
        select {{ series_key() }}, amount, groups
        from series
        union all by name
        select *
        from sexes
        anti join series on {{ alike("sexes", "series", series_key()) }}
    ),

    -- Each towards the nearest place above it that has the same series.
    within as (
        select parts.* replace (ancestor as geo)
        from every_sex as parts
        join {{ ref("stg_place_ancestors") }} using (dataset, geo)
        semi join
            every_sex as whole
            on {{ alike("whole", "parts", rest ~ ", sex") }}
            and whole.geo = ancestor
        where steps > 0
        qualify
            row_number() over (partition by {{ prefixed("parts", series_key()) }} order by steps)
            = 1
    ),

    by_place as (
        select whole.*, 'sum_of_places' as why
        from series as whole
        join
            (
                select {{ series_key() }}, sum(amount) as amount, sum(groups) as groups
                from within group by all
            ) as parts
            on {{ alike("parts", "whole", series_key()) }}
        where {{ adds_up("whole.amount", "parts.amount", "whole.groups + parts.groups") }}
    )

select {{ series_key() }}, max(why) as as_a_whole
from
    (
        select *
        from by_sex
        union all
        select *
        from by_place
    )
group by all
