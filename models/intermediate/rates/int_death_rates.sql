-- Deaths and exposure of the populations that passed screening, and that have an open group.
{{ config(materialized="view") }} {{ usable(ref("int_paired_counts")) }}
