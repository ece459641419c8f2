-- One row: the data folder's own settings, for the reference tables, which have no folder.
-- depends_on: {{ ref("raw_files") }}
{{ config(materialized="ephemeral") }}

select 'per2020' as dataset, settings
from landing.common_settings
