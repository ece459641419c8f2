{#- Data whose open group starts below this age close by the method `extended`, unless told not to. -#}
{% macro extended_below() -%} 85 {%- endmacro %}

{#- The lowest open age that its constants were fitted for. -#}
{% macro lowest_age_to_extend() -%} 30 {%- endmacro %}
