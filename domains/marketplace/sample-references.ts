/** In pairs that sell together. The last has no translation. */
const CATEGORIES = `(values
  (0, 'cama_mesa_banho', 'bed_bath_table'), (1, 'moveis_decoracao', 'furniture_decor'),
  (2, 'beleza_saude', 'health_beauty'), (3, 'perfumaria', 'perfumery'),
  (4, 'bebes', 'baby'), (5, 'brinquedos', 'toys'),
  (6, 'informatica_acessorios', 'computers_accessories'), (7, 'eletronicos', 'electronics'),
  (8, 'utilidades_domesticas', 'housewares'), (9, 'ferramentas_jardim', 'garden_tools'),
  (10, 'esporte_lazer', 'sports_leisure'), (11, 'jogos_de_mesa', null)
) as categories(category, portuguese, english)`;

/** Nearest to the sellers first. */
export const CITIES = `(values
  (0, 'são paulo', 'SP', 1310, -23.55, -46.63), (1, 'campinas', 'SP', 13010, -22.91, -47.06),
  (2, 'rio de janeiro', 'RJ', 20040, -22.91, -43.17), (3, 'belo horizonte', 'MG', 30130, -19.92, -43.94),
  (4, 'curitiba', 'PR', 80010, -25.43, -49.27), (5, 'florianópolis', 'SC', 88010, -27.60, -48.55),
  (6, 'porto alegre', 'RS', 90010, -30.03, -51.23), (7, 'brasília', 'DF', 70040, -15.79, -47.88),
  (8, 'salvador', 'BA', 40020, -12.97, -38.50), (9, 'recife', 'PE', 50030, -8.05, -34.88),
  (10, 'fortaleza', 'CE', 60060, -3.73, -38.53), (11, 'manaus', 'AM', 69005, -3.12, -60.02)
) as cities(city, city_name, state, first_zip, lat, lng)`;

export const CATEGORY_COUNT = 12;
export const CITY_COUNT = 12;
export const ZIPS_PER_CITY = 5;
export const PRODUCTS_PER_CATEGORY = 20;
export const SELLER_COUNT = 40;

/** The queries for the files that do not depend on the orders, by file name. */
export const REFERENCE_FILES = {
  'product_category_name_translation.csv': `
    select portuguese as product_category_name, english as product_category_name_english
    from ${CATEGORIES} where english is not null order by category`,
  'olist_products_dataset.csv': `
    select
      md5('product' || n) as product_id,
      if(n % 97 = 96, null, portuguese) as product_category_name,
      20 + floor(chance(n, 'name') * 40)::int as product_name_lenght,
      100 + floor(chance(n, 'text') * 1500)::int as product_description_lenght,
      1 + floor(chance(n, 'photos') * 5)::int as product_photos_qty,
      100 + floor(pow(chance(n, 'weight'), 3) * 9000)::int as product_weight_g,
      16 + n % 40 as product_length_cm, 4 + n % 25 as product_height_cm, 11 + n % 30 as product_width_cm
    from range(${CATEGORY_COUNT * PRODUCTS_PER_CATEGORY}) as numbers(n)
    join ${CATEGORIES} on category = n // ${PRODUCTS_PER_CATEGORY}
    order by n`,
  'olist_sellers_dataset.csv': `
    select md5('seller' || n) as seller_id, first_zip as seller_zip_code_prefix, city_name as seller_city, state as seller_state
    from range(${SELLER_COUNT}) as numbers(n) join ${CITIES} on city = n % 7
    order by n`,
  'olist_geolocation_dataset.csv': `
    select
      lpad((first_zip + n % ${ZIPS_PER_CITY})::varchar, 5, '0') as geolocation_zip_code_prefix,
      round(lat + (chance((city, n), 'lat') - 0.5) / 10, 6) as geolocation_lat,
      round(lng + (chance((city, n), 'lng') - 0.5) / 10, 6) as geolocation_lng,
      city_name as geolocation_city,
      state as geolocation_state
    from ${CITIES}, range(${ZIPS_PER_CITY * 5}) as numbers(n)
    order by city, n`,
};
