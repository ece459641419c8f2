-- The fates after screening, with those of the values that the readers did not pass on.
{{ config(materialized="ephemeral") }}

with
    verdicts as (
        select dataset, geo as carrier_geo, sex as carrier_sex, year, ends_at
        from {{ ref("scr_verdicts") }}
        where not is_usable
    ),

    screened as (
        select
            fates.* exclude (why),
            -- An unusable last age spoils only itself.
            verdicts.year is not null
            and coalesce(open_age >= ends_at, ends_at is null) as is_unusable,
            case
                when
                    is_unusable
                    and (
                        why in ('in_results', 'in_whole', 'by_cause', 'total_only')
                        or why = 'within_whole'
                    )
                then 'unusable'
                when why = 'total_only' and not coalesce(is_compared, false)
                then 'no_reference'
                else why
            end as why
        from
            (
                select
                    * replace (
                        coalesce(carrier_geo, geo) as carrier_geo,
                        coalesce(carrier_sex, sex) as carrier_sex
                    )
                from {{ ref("int_value_fates") }}
            ) as fates
        left join verdicts using (dataset, carrier_geo, carrier_sex, year)
        left join {{ ref("int_references") }} using ({{ population_key() }})
    )

select
    dataset::varchar as dataset,
    geo::varchar as geo,
    sex::varchar as sex,
    year,
    file,
    is_derived,
    measure,
    fate,
    reason,
    cells,
    if(measure in ({{ rate_measures() }}), null, amount) as amount,
    if(is_unusable, null, published) as published,
    if(why = 'in_whole', carrier_geo, null)::varchar as carrier_geo,
    if(why = 'in_whole', carrier_sex, null)::varchar as carrier_sex,
    line
from screened
left join {{ ref("int_reasons") }} using (why)
union all by name
select *, false as is_derived
from {{ ref("raw_set_aside") }}
