-- The age groups to leave out of series that count some ages twice, and whether the groups that
-- stay account for them. A group gives way to the narrower ones within it if they cover it; if they
-- do not, they give way to it.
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

    -- A subtotal such as 18+ cuts through a narrower group.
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
        select
            series, age, age_end, bool_or(is_narrow) as is_narrow, bool_or(has_parts) as has_parts
        from
            (
                select
                    series,
                    if(is_covered, wide_age, age) as age,
                    if(is_covered, wide_end, age_end) as age_end,
                    not is_covered as is_narrow,
                    is_covered as has_parts
                from nestings
                union all
                select *, false, true
                from straddling
            )
        group by all
    ),

    kept as (select * from spans anti join left_out using (series, age, age_end)),

    compared as (
        select
            own.* exclude (ages_covered),
            is_narrow,
            has_parts,
            coalesce(
                sum(kept.value) filter (where kept.age >= own.age and kept.age_end <= own.age_end),
                0
            ) as at_least,
            coalesce(sum(kept.value), 0) as at_most,
            count(kept.value) as parts,
            min(kept.age) as kept_age,
            arg_min({{ age_label("kept.age", "kept.age_width") }}, kept.age) as kept_label
        from spans as own
        join left_out using (series, age, age_end)
        left join
            kept on kept.series = own.series and kept.age < own.age_end and own.age < kept.age_end
        group by all
    ),

    gaps as (
        select
            *,
            value - least(greatest(value, at_least), at_most) as excess,
            sum(value) filter (where is_narrow and not has_parts) over within_one_group as together,
            max(age_end) over within_one_group = 1 as is_of_infants,
            exists (
                select *
                from {{ ref("raw_observations") }} as wide
                where
                    holds_hidden
                    and {{ alike("wide", "compared", series_key()) }}
                    and wide.age = kept_age
            ) as has_hidden_ages
        from compared
        left join {{ ref("stg_rounding") }} using (dataset, measure)
        window within_one_group as (partition by series, kept_age, is_narrow)
    )

select
    {{ series_key() }},
    age,
    age_width,
    is_narrow,
    concat_ws(' and ', {{ age_label() }}, kept_label) as overlap,
    if(is_narrow, value, excess) as gap,
    case
        when measure in ({{ rate_measures() }})
        then 'finer_source'
        when not is_narrow
        then
            if(
                {{ ages_add_up("value", "value - excess", "parts") }},
                'sum_of_groups',
                'groups_differ'
            )
        -- A mistyped label holds groups too, so room for them proves nothing. But infants are often
        -- given alone, and a group is given for the sake of ages that are hidden.
        when together <= at_most and (is_of_infants or has_hidden_ages)
        then 'within_group'
        else 'groups_differ'
    end as why
from gaps
