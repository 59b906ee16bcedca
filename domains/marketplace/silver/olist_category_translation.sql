/*
description: The latest English name of each category.
kind: latest
grain: [product_category_name]
*/
select product_category_name, product_category_name_english, {{ provenance }}
from source.olist_category_translation
