with
    tables as (
        select
            *,
            if({{ rate_problem() }} is null, rate::double, error({{ rate_problem() }})) as interest
        from {{ ref("cohort_life_tables") }}
    )

    {{ life_annuities("tables") }}
