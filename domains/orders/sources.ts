import type { Source } from '../../shared/model/source.js';

export const sources: Source[] = [
  {
    name: 'logistics_info',
    description: 'When each order was delivered, and at what cost.',
    exampleFile: 'logistics_info.csv',
    columns: [
      { name: 'order_id', type: 'text', required: 'value' },
      { name: 'actual_delivery_date', type: 'date', required: 'value' },
      { name: 'shipping_cost', type: 'money' },
      { name: 'shipping_mode', type: 'text' },
      { name: 'order_status', type: 'text' },
      { name: 'order_country', type: 'text' },
      { name: 'customer_id', type: 'text' },
      { name: 'customer_segment', type: 'text' },
      { name: 'customer_state', type: 'text' },
      { name: 'category_id', type: 'text' },
    ],
  },
  {
    name: 'order_info',
    description: 'What was ordered, from where, and for which day.',
    exampleFile: 'order_info.csv',
    columns: [
      { name: 'order_id', type: 'text', required: 'value' },
      { name: 'expected_delivery_date', type: 'date', required: 'value' },
      { name: 'order_date', type: 'date' },
      { name: 'order_country', type: 'text' },
      { name: 'warehouse_id', type: 'text' },
      { name: 'category_name', type: 'text' },
      { name: 'department_name', type: 'text' },
      { name: 'order_item_quantity', type: 'integer' },
    ],
  },
];
