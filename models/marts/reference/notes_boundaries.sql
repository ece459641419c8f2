{{ config(materialized="ephemeral") }}

select
    {{
        note(
            "no_outline",
            "skipped",
            "boundaries",
            "'No outline is taken from this file: its features name no place of the dataset, or another file outlines them in more detail.'",
            "dataset, file",
        )
    }}
from (select distinct dataset, file from landing.boundaries) as files
anti join {{ ref("boundaries") }} using (dataset, file)
