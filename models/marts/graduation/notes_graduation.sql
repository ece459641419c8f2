{{ config(materialized="ephemeral") }}
{% set tables = "graduated_life_tables" %}

with
    splines as (
        select *
        from {{ ref("int_spline_fits") }}
        join {{ ref("int_crude_curves") }} using ({{ population_key() }})
    ),

    grids as (
        select
            dataset,
            any_value(bounds) as bounds,
            any_value(knots) as knots,
            any_value(wanted_knots) as wanted_knots
        from splines
        group by dataset, grid_id
    ),

    law_years as (
        select dataset, unnest({{ setting("graduation.law_years", "integer[]") }}) as year
        from {{ ref("raw_settings") }}
    )

select
    {{
        note(
            "too_few_to_graduate",
            "skipped",
            tables,
            "'A graduation needs four age groups within graduation.ages, and ten deaths spread over three of them.'",
        )
    }}
from (select * from {{ ref("life_tables") }} where age_width is null)
anti join {{ ref("int_crude_curves") }} using ({{ population_key() }})
union all
select
    {{
        note(
            "poisson_spline",
            "adjusted",
            tables,
            "'An age has no deaths, or a q of 1 or more, so the spline is fitted by Poisson likelihood.'",
        )
    }}
from splines
where is_poisson and mx[1] is not null
union all
select
    {{
        note(
            "spline_not_converged",
            "skipped",
            tables,
            "'The Poisson fit of the spline did not converge.'",
        )
    }}
from splines
where mx[1] is null
union all
select
    {{
        note(
            "graduated_ages_narrowed",
            "adjusted",
            tables,
            "format('Some life tables have only ages {} to {} of graduation.ages in closed groups; those ages are graduated.', bounds[1], bounds[-1] - 1)",
            "dataset",
        )
    }}
from grids
join {{ ref("raw_settings") }} using (dataset)
where
    bounds[1] <> {{ setting("graduation.ages[0]", "integer") }}
    or bounds[-1] - 1 <> {{ setting("graduation.ages[1]", "integer") }}
union all
select
    {{
        note(
            "knots_dropped",
            "adjusted",
            tables,
            "format('A spline needs three age groups between knots, so on {} groups from age {} to {} its knots are {}.', len(bounds) - 1, bounds[1], bounds[-1] - 1, replace(knots::varchar, '.0', ''))",
            "dataset",
        )
    }}
from grids
where len(knots) < len(wanted_knots)
union all
select
    {{
        note(
            "law_not_converged",
            "skipped",
            "mortality_laws",
            "format('The fit did not converge, and has no values: {}.', string_agg(law || ' by ' || estimator, ', ' order by law, estimator))",
        )
    }}
from {{ ref("int_law_fits") }}
where not converged
group by {{ population_key() }}
union all
select
    {{
        note(
            "least_squares_zeros",
            "warning",
            "mortality_laws",
            "'Least squares leaves out the ages with no deaths, so its rates are too high.'",
        )
    }}
from {{ ref("int_law_curves") }}
where list_contains(deaths, 0)
union all
select
    {{
        note(
            "law_without_counts",
            "skipped",
            "mortality_laws",
            "'Rates without counts have no likelihood, χ² or AIC; their law tables are by least squares.'",
        )
    }}
from {{ ref("int_law_curves") }}
where not has_counts
union all
select
    {{
        note(
            "law_year_missing",
            "skipped",
            "mortality_laws",
            "'graduation.law_years lists this year, which has no graduated table.'",
            "dataset, year",
        )
    }}
from law_years
anti join {{ ref("int_crude_curves") }} using (dataset, year)
union all
select distinct
    {{
        note(
            "spline_fits_badly",
            "warning",
            tables,
            "'The spline fits badly: its life expectancy is over half a year from the observed one, and outside its interval. Try other ages or knots.'",
        )
    }}
from {{ ref("graduated_life_tables") }} as smooth
join {{ ref("life_tables") }} as observed using ({{ population_key() }}, age)
where
    smooth.method = 'spline'
    and (smooth.lx = {{ radix() }} or age in (50, 65))
    and abs(smooth.ex - observed.ex) > greatest(0.5, observed.ex_upper - observed.ex)
