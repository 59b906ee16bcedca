/*
description: The latest row of each product.
kind: latest
grain: [product_id]
*/
select
  product_id,
  product_category_name,
  product_name_lenght as product_name_length,
  product_description_lenght as product_description_length,
  product_photos_qty,
  product_weight_g,
  product_length_cm,
  product_height_cm,
  product_width_cm,
  {{ provenance }}
from source.olist_products
