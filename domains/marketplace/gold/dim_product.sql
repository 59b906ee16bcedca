/*
description: Each product, with its English category.
kind: incremental
grain: [product_id]
by: product_id
follows: [silver.olist_products]
lookups:
  silver.olist_category_translation: product_category_name
sameRowsAs: silver.olist_products
columns:
  product_category_name_english: Null without a translation
  category: The English name, else the Portuguese one, else unknown
*/
select
  olist_products.* exclude ({{ provenance }}),
  product_category_name_english,
  coalesce(product_category_name_english, product_category_name, 'unknown') as category
from silver.olist_products
left join silver.olist_category_translation using (product_category_name)
