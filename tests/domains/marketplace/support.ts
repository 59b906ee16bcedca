import { marketplace } from '../../../domains/marketplace/index.js';
import { testLake } from '../../support/lake.js';

const HEADERS = {
  orders:
    'order_id,customer_id,order_status,order_purchase_timestamp,order_delivered_customer_date,order_estimated_delivery_date',
  items: 'order_id,order_item_id,product_id,seller_id,price',
  payments: 'order_id,payment_sequential,payment_value',
  reviews: 'review_id,order_id,review_score,review_comment_message',
  customers: 'customer_id,customer_unique_id,customer_zip_code_prefix,customer_city,customer_state',
  products: 'product_id,product_category_name,product_name_lenght',
  sellers: 'seller_id,seller_state',
  geolocation: 'geolocation_zip_code_prefix,geolocation_lat,geolocation_lng',
  translation: 'product_category_name,product_category_name_english',
};

export function olistFiles(rows: Partial<Record<keyof typeof HEADERS, string[]>>) {
  return Object.fromEntries(
    Object.entries(rows).map(([name, lines]) => [
      `${name}.csv`,
      [HEADERS[name as keyof typeof HEADERS], ...lines, ''].join('\n'),
    ]),
  );
}

export function marketplaceLake(config: Record<string, unknown> = {}) {
  return testLake(config, { domains: [marketplace] });
}
