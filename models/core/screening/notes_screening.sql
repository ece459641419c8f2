{{ config(materialized="ephemeral") }}

with findings as (select * from {{ ref("scr_findings") }} where entry is not null)

select {{ note(none, none, "screening", "detail") }}
from
    (
        select *, test as code, if(verdict = 'unusable', 'skipped', 'warning') as kind
        from {{ ref("screening") }}
    )
union all
select
    {{ note("accepted", "info", "screening", "'screening.accept vouches for this: ' || detail") }}
from findings
union all
select
    {{
        note(
            "nothing_to_accept",
            "info",
            "screening",
            "format('An entry of screening.accept matches no finding: {}.', json_merge_patch('{}', entry))",
            "dataset",
        )
    }}
from {{ ref("scr_accepted") }}
anti join findings using (dataset, entry)
