/** A value in this unit is `(value + offset) * size` in the first unit of its quantity. Sizes are exact fractions. */
interface Scale {
  quantity: string;
  size: [numerator: number, denominator: number];
  offset?: number;
}

const SCALES = {
  kg: { quantity: 'weight', size: [1, 1] },
  g: { quantity: 'weight', size: [1, 1000] },
  t: { quantity: 'weight', size: [1000, 1] },
  lb: { quantity: 'weight', size: [45_359_237, 1e8] },
  oz: { quantity: 'weight', size: [45_359_237, 16e8] },
  km: { quantity: 'distance', size: [1, 1] },
  m: { quantity: 'distance', size: [1, 1000] },
  mi: { quantity: 'distance', size: [1_609_344, 1e6] },
  C: { quantity: 'temperature', size: [1, 1] },
  F: { quantity: 'temperature', size: [5, 9], offset: -32 },
  K: { quantity: 'temperature', size: [1, 1], offset: -273.15 },
  l: { quantity: 'volume', size: [1, 1] },
  us_gal: { quantity: 'volume', size: [3_785_411_784, 1e9] },
  imp_gal: { quantity: 'volume', size: [454_609, 1e5] },
  'km/h': { quantity: 'speed', size: [1, 1] },
  mph: { quantity: 'speed', size: [1_609_344, 1e6] },
} satisfies Record<string, Scale>;

export type Unit = keyof typeof SCALES;

export const UNITS = Object.keys(SCALES) as [Unit, ...Unit[]];

export function quantityOf(unit: Unit): string {
  return SCALES[unit].quantity;
}

export function unitsLike(unit: Unit): Unit[] {
  return UNITS.filter((other) => quantityOf(other) === quantityOf(unit));
}

/** SQL for a DOUBLE in another unit. It is rounded, so that 46.4 °F is 8 °C and not a hair past a limit of 8. */
export function convertedSql(value: string, from: Unit, to: Unit): string {
  const [source, target]: [Scale, Scale] = [SCALES[from], SCALES[to]];
  const factor = (source.size[0] * target.size[1]) / (source.size[1] * target.size[0]);
  return `round((${value} + ${source.offset ?? 0}::double) * ${factor}::double - (${target.offset ?? 0})::double, 9)`;
}
