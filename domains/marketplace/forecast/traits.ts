export interface Trait {
  /** What orders must share to share an effect: a list of expressions over the orders of orders-sql.ts. */
  sql: string;
  /** A new effect starts as if it had seen this many deliveries and found nothing, which shrinks it toward zero. */
  doubt: number;
  /** The least share of an error that an effect takes up, so that it goes on following recent deliveries. */
  agility: number;
}

/**
 * What is known of an order when it is placed. The item's shipping limit is not, since it follows the approval.
 * These and the constants beside them were chosen on Olist's orders from before June 2018. Do not tune them on later ones.
 */
export const TRAITS: readonly Trait[] = [
  { sql: 'true', doubt: 1, agility: 0.001 },
  { sql: 'seller_state, customer_state', doubt: 50, agility: 0.004 },
  { sql: 'left(seller_zip, 1), left(customer_zip, 2)', doubt: 60, agility: 0.005 },
  { sql: 'round(2 * ln(1 + distance_km))', doubt: 100, agility: 0.002 },
  { sql: 'seller_id', doubt: 15, agility: 0.02 },
  { sql: 'seller_id, seller_state = customer_state', doubt: 40, agility: 0.015 },
  { sql: 'customer_state, customer_city', doubt: 30, agility: 0.003 },
  { sql: 'left(customer_zip, 3)', doubt: 30, agility: 0.01 },
  { sql: 'customer_zip', doubt: 30, agility: 0.02 },
  { sql: 'floor(2 * bought_at) % 14', doubt: 200, agility: 0.001 },
  { sql: 'payment_type', doubt: 200, agility: 0.001 },
  { sql: 'round(4 * ln(1 + abs(freight)))', doubt: 200, agility: 0.001 },
  { sql: 'has_several_sellers', doubt: 100, agility: 0.001 },
];
