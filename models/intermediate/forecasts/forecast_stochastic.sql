{{ config(materialized="ephemeral") }} {{ published_rates(ref("int_named_fits")) }}
