{#-
    dbt's own table builds beside the old one and swaps, to keep readers safe. No one reads the
    build's database, so one statement does, at a fraction of the time for each model.
-#}
{% materialization table, adapter = "duckdb", supported_languages = ["sql", "python"] %}
    {% set relation = this.incorporate(type="table") %}
    {% do drop_relation_if_exists(load_cached_relation(this)) %}
    {% call statement("main", language=model.language, auto_begin=false) %}
        {%- if config.get("meta", {}).sliced_by %}
            {{ create_in_slices(relation, compiled_code, config.get("meta")) }}
        {%- else %} {{- create_table_as(false, relation, compiled_code, model.language) }}
        {%- endif %}
    {% endcall %}
    {{ return({"relations": [relation]}) }}
{% endmaterialization %}

{#-
    A table macro for analysts. The model is its body, and `meta.parameters` its parameters. The
    build keeps the statement, which publishing runs; it may refer only to published objects.
-#}
{% materialization table_macro, adapter = "duckdb" %}
    {% set relation = this.incorporate(type="table") %}
    {% set body = compiled_code.replace(this.include(identifier=false) ~ ".", "") %}
    {% set definition = (
        "create or replace macro "
        ~ this.identifier
        ~ "("
        ~ config.get("meta").parameters
        ~ ") as table\n"
        ~ body
    ) %}
    {% call statement("main", auto_begin=false) %}
        create or replace table {{ relation }} as select {{ quoted(definition) }} as definition
    {% endcall %}
    {{ return({"relations": [relation]}) }}
{% endmaterialization %}

{% macro quoted(text) -%} {{ "'" ~ text.replace("'", "''") ~ "'" }} {%- endmacro %}
