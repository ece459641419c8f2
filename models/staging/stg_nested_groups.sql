-- The age groups to leave out of series that count some ages twice. A group gives way to the
-- narrower ones within it if they cover it; if they do not, they give way to it.
{% set top = 132 %}

with
    groups as not materialized(select * from {{ ref("stg_age_cells") }} where age_role = 'group'),

    irregular as (
        select {{ series_key() }}, row_number() over () as series
        from groups
        group by {{ series_key() }}
        having not {{ ages_are_complete() }}
    ),

    spans as (
        select
            groups.*,
            series,
            coalesce(age + age_width, {{ top }}) as age_end,
            (
                repeat('0', age) || repeat('1', age_end - age) || repeat('0', {{ top }} - age_end)
            )::bit as ages_covered
        from groups
        join irregular on {{ alike("groups", "irregular", series_key()) }}
    ),

    -- A subtotal such as 18+ that cuts through a narrower group can be neither used nor checked.
    straddling as (
        select distinct series, wide.age, wide.age_end
        from (select * from spans where age_end > age + 1) as wide
        join (select * from spans where age_end > age + 1) as narrow using (series)
        where
            narrow.age_end - narrow.age < wide.age_end - wide.age
            and (
                (narrow.age < wide.age and wide.age < narrow.age_end)
                or (narrow.age < wide.age_end and wide.age_end < narrow.age_end)
            )
    ),

    nestings as (
        select
            series,
            wide.age as wide_age,
            wide.age_end as wide_end,
            narrow.age,
            narrow.age_end,
            bit_or(narrow.ages_covered) over (partition by series, wide.age, wide.age_end)
            = wide.ages_covered as is_covered
        from
            (
                select *
                from spans
                anti join straddling using (series, age, age_end)
                where age_end > age + 1
            ) as wide
        join spans as narrow using (series)
        where
            narrow.age >= wide.age
            and narrow.age_end <= wide.age_end
            and narrow.age_end - narrow.age < wide.age_end - wide.age
    ),

    left_out as (
        select distinct
            series,
            if(is_covered, wide_age, age) as age,
            if(is_covered, wide_end, age_end) as age_end,
            is_covered
        from nestings
        union all
        select *, null
        from straddling
    )

select {{ series_key() }}, age, age_width, value, bool_and(is_covered) as is_covered
from spans
join left_out using (series, age, age_end)
group by all
