{{ config(materialized="ephemeral") }}

with
    places as (select * from {{ ref("int_places") }}),

    families as (
        select
            dataset,
            parent as geo,
            parent_from,
            count(*) as children,
            array_to_string(list_sort(list(name))[:5], ', ')
            || if(count(*) > 5, ' and ' || (count(*) - 5) || ' more', '') as names,
            min(level) as their_level
        from places
        where parent is not null
        group by all
    ),

    summed as (select dataset, geo, name from {{ ref("places") }} where is_summed),

    counted as (select distinct {{ population_key() }} from {{ ref("int_paired_counts") }}),

    -- places.csv names them, and the files have no counts of them or of any place within them.
    absent as (
        select dataset, parent as geo, list_sort(list(geo::varchar)) as names
        from {{ ref("stg_places") }}
        anti join places using (dataset, geo)
        where parent_from = 'places.csv'
        group by all
    )

select
    {{
        note(
            "place_summed",
            "info",
            "places",
            "format('{} is the sum of {}, where the files have no counts of it.{}', name, names, if(parent_from= 'list', ' They are taken to be its ' || their_level || 's; if they are others of those names, set `input: {places: as_typed}`.', ''))",
            "dataset, geo",
        )
    }}
from summed
join families using (dataset, geo)
union all
select
    {{
        note(
            "place_not_summed",
            "warning",
            "places",
            "format('It is not summed from its children, as the files have no counts of {}{}.', array_to_string(names[:5], ', '), if(len(names) > 5, ' and ' || (len(names) - 5) || ' more', ''))",
            "dataset, geo",
        )
    }}
from absent
semi join (select * from places where not has_rows) using (dataset, geo)
union all
select
    {{
        note(
            "place_not_always_summed",
            "warning",
            "places",
            "format('It is not summed in {}: some of its children lack counts, or ages.', array_to_string(list_sort(list(distinct year || ' (' || sex || ')'))[:12], ', '))",
            "dataset, geo",
        )
    }}
from (select dataset, parent as geo, sex, year from counted join places using (dataset, geo))
semi join summed using (dataset, geo)
anti join counted using ({{ population_key() }})
group by dataset, geo
union all
select
    {{
        note(
            "place_holds_others",
            none,
            "places",
            "format('It is taken to hold {}, since {}. If it does not, give the tree in places.csv.', names, case parent_from when 'sum' then 'its counts are their sum' when 'name' then 'it is called a total' else 'it has room for them' end)",
            "dataset, geo",
        )
    }}
from (select *, if(parent_from = 'size', 'warning', 'adjusted') as kind from families)
where parent_from in ('sum', 'name', 'size')
union all
select
    {{
        note(
            "place_may_hold_others",
            "info",
            "places",
            "'It is as large as all the other places together, and is taken to lie beside them. If it holds them, say so in places.csv.'",
            "dataset, geo",
        )
    }}
from places
where may_hold_others and parent_from is null
union all
select
    {{
        note(
            "place_not_in_tree",
            "warning",
            "places",
            "'places.csv does not have this place, so no parent there includes its counts.'",
            "dataset, geo",
        )
    }}
from places
semi join (select * from places where parent_from = 'places.csv') using (dataset)
where has_rows and parent_from is distinct from 'places.csv'
union all
select
    {{
        note(
            "place_tree_unused",
            "warning",
            "places",
            "format('It has none of the places in the data, such as {}, and is not used.', min(geo::varchar))",
            "dataset, file",
        )
    }}
from (select distinct dataset, file from {{ ref("reconciliation") }} where measure = 'places')
join places using (dataset)
group by dataset, file
having not bool_or(parent_from is not distinct from 'places.csv')
