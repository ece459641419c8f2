{{ config(materialized="ephemeral") }}
{% set keys = population_key() ~ ", cause" %}

with
    own_groups as (
        select dataset, unnest(json_keys(settings, '$.causes.groups')) as cause
        from {{ ref("raw_settings") }}
    ),

    with_causes as (
        select distinct {{ population_key() }}
        from {{ ref("stg_series") }}
        where cause_label <> 'all'
    ),

    not_made as (
        select dataset, cause, concat_ws(' to ', min(year), nullif(max(year), min(year))) as years
        from own_groups
        left join with_causes using (dataset)
        anti join
            (select * from {{ ref("raw_cause_members") }} where not is_not_known) using ({{ keys }})
        group by all
    ),

    left_out as (
        select dataset, year, list_sort(list(distinct cause)) as causes
        from {{ ref("int_detailed_parts") }}
        anti join {{ ref("detailed_causes") }} using ({{ keys }})
        where not (is_only_for_sums or is_not_known)
        group by all
    )

select
    {{
        note(
            "cause_group_not_made",
            "skipped",
            "detailed_causes",
            "format('The group {} is not the exact sum of causes in the files{}. Check its codes against those in detailed_causes.', cause, coalesce(', for some or all of ' || nullif(years, ''), ''))",
            "dataset",
        )
    }}
from not_made
union all
select
    {{
        note(
            "category_of_some_codes",
            "warning",
            "detailed_causes",
            "format('These are the sums of the codes that the files list, which may not be all of theirs: {}.', array_to_string(list_sort(list(distinct cause))[:20], ', '))",
            "dataset",
        )
    }}
from {{ ref("raw_cause_members") }}
where may_lack_codes and not is_only_for_sums
group by dataset
union all
select
    {{
        note(
            "detailed_cause_left_out",
            "skipped",
            "detailed_causes",
            "format('Some places or sexes have no row for {}{}: over 1% of the deaths may be hidden, or the deaths or the population lack some ages.', array_to_string(causes[:5], ', '), if(len(causes) > 5, ' and ' || (len(causes) - 5) || ' more', ''))",
            "dataset, year",
        )
    }}
from left_out
