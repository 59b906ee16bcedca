// Writes invented files into a folder, and prints what an audit of them must find: node generate.js FOLDER [PARCELS]
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const [folder = 'data', parcels = '120'] = process.argv.slice(2);
const WAREHOUSE = '04100';

/** In cents: the first and each further half kilo, out and then back. */
const RATES = { A: [410, 180, 260, 150], B: [520, 240, 330, 210], C: [690, 330, 470, 300], D: [880, 450, 640, 420] };
const ZONES = Object.keys(RATES);

let seed = 2026;
function below(limit) {
  seed = (seed * 48271) % 2147483647;
  return seed % limit;
}

const pick = (list) => list[below(list.length)];
const money = (cents) => (cents / 100).toFixed(2);

function price(zone, grams, isReturned) {
  const [first, further, returnFirst, returnFurther] = RATES[zone];
  const more = Math.ceil(grams / 500) - 1;
  return first + more * further + (isReturned ? returnFirst + more * returnFurther : 0);
}

const products = Array.from({ length: 15 }, (_, i) => [`SKU-${101 + i}`, 40 + 15 * below(40)]);
const zones = Array.from({ length: 20 }, (_, i) => [WAREHOUSE, String(5000 + i * 317).padStart(5, '0'), pick(ZONES)]);
const [lines, invoice] = [[], []];
const totals = { CORRECT: [0, 0], OVERCHARGED: [0, 0], UNDERCHARGED: [0, 0], UNPRICED: [0] };

for (let n = 1; n <= Number(parcels); n++) {
  const order = `SO-${7000 + n}`;
  let grams = 0;
  for (const [sku, weight] of new Set([pick(products), pick(products), pick(products)].slice(below(3)))) {
    const quantity = 1 + below(3);
    lines.push([order, sku, quantity]);
    grams += quantity * weight;
  }
  const isUnknown = n % 50 === 0;
  if (isUnknown) lines.push([order, 'SKU-NEW', 1]);
  const [, postcode, zone] = pick(zones);
  const isReturned = below(10) === 0;

  // The courier's slips: another zone, a heavier or lighter parcel, a surcharge.
  const slip = below(20);
  const billedZone = slip < 3 ? pick(ZONES) : zone;
  const billedGrams = slip === 3 || slip === 4 ? grams + 700 : slip === 5 ? Math.ceil(grams / 2) : grams;
  const billed = price(billedZone, billedGrams, isReturned) + (slip === 6 ? 150 : 0);
  const day = `2026-02-${String(2 + (n % 12)).padStart(2, '0')}`;
  const awb = String(31000 + n).padStart(8, '0');
  invoice.push([
    awb,
    order,
    day,
    WAREHOUSE,
    postcode,
    billedZone,
    billedGrams / 1000,
    isReturned ? 'yes' : 'no',
    money(billed),
  ]);

  const difference = billed - price(zone, grams, isReturned);
  const total = totals[isUnknown ? 'UNPRICED' : ['UNDERCHARGED', 'CORRECT', 'OVERCHARGED'][Math.sign(difference) + 1]];
  total[0]++;
  if (!isUnknown) total[1] += difference;
}

function write(name, header, rows) {
  writeFileSync(join(folder, name), `${[header, ...rows].join('\n')}\n`);
}

mkdirSync(folder, { recursive: true });
write('products.csv', 'SKU,Weight (g)', products);
write('zones.csv', 'From Postcode,To Postcode,Zone', zones);
write(
  'rate_card.csv',
  'Zone,Forward First,Forward Further,Return First,Return Further',
  ZONES.map((zone) => [zone, ...RATES[zone].map(money)]),
);
write('order_lines.csv', 'Order No,SKU,Quantity', lines);
write(
  'invoice.csv',
  'AWB Code,Your Reference,Shipped On,From Postcode,To Postcode,Billed Zone,Billed Kg,Returned,Amount',
  invoice,
);

console.log('verdict,parcel_count,difference');
for (const [verdict, [count, cents]] of Object.entries(totals))
  console.log(`${verdict},${count},${cents === undefined ? '' : cents / 100}`);
