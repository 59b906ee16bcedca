import countries from 'i18n-iso-countries';
import de from 'i18n-iso-countries/langs/de.json';
import en from 'i18n-iso-countries/langs/en.json';
import es from 'i18n-iso-countries/langs/es.json';
import fr from 'i18n-iso-countries/langs/fr.json';
import pt from 'i18n-iso-countries/langs/pt.json';
import { feature } from 'topojson-client';
import atlas from 'world-atlas/countries-50m.json';

type Ring = [longitude: number, latitude: number][];
type Topology = Parameters<typeof feature>[0];

interface AtlasFeature {
  id?: string;
  properties: { name: string };
  geometry: { type: 'Polygon'; coordinates: Ring[] } | { type: 'MultiPolygon'; coordinates: Ring[][] };
}

const ANTARCTICA = '010';
const LANGUAGES = [en, es, pt, fr, de];
/** Common in logistics extracts, and in none of the ISO lists. */
const OTHER_NAMES = new Map(Object.entries({ congodrc: 'CD', drc: 'CD', drcongo: 'CD', swaziland: 'SZ', burma: 'MM' }));

/** On a flat map, a ring that crosses the 180th meridian would streak across the world. */
function unwrapped(ring: Ring): Ring {
  const crosses = ring.some(([x], i) => Math.abs(x - (ring[i - 1]?.[0] ?? x)) > 180);
  return crosses ? ring.map(([x, y]) => [x < 0 ? x + 360 : x, y]) : ring;
}

const topology = atlas as unknown as Topology;
const { features } = feature(topology, 'countries') as unknown as { features: AtlasFeature[] };

export const shapes = features
  .filter(({ id }) => id !== ANTARCTICA)
  .map(({ id, properties, geometry }) => {
    const polygons = geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates;
    const coordinates = polygons.map((rings) => rings.map(unwrapped));
    return { type: 'Feature' as const, id, properties, geometry: { type: 'MultiPolygon' as const, coordinates } };
  });

function simplified(name: string): string {
  return name
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^a-z]/g, '');
}

const codes = new Map(OTHER_NAMES);
for (const language of LANGUAGES.toReversed()) {
  for (const [code, names] of Object.entries(language.countries)) {
    for (const name of [names, code, countries.alpha2ToAlpha3(code) ?? code].flat()) codes.set(simplified(name), code);
  }
}

/** Twice the signed area of a ring, and its centre of gravity. */
function measure(ring: Ring): { area: number; centre: [number, number] } {
  let [area, x, y] = [0, 0, 0];
  ring.forEach(([x1, y1], i) => {
    const [x0, y0] = ring.at(i - 1) ?? [x1, y1];
    const cross = x0 * y1 - x1 * y0;
    area += cross;
    x += (x0 + x1) * cross;
    y += (y0 + y1) * cross;
  });
  return { area: Math.abs(area), centre: [x / (3 * area), y / (3 * area)] };
}

/** The shape of a country, by name or ISO code, and the middle of its largest part. */
export function findCountry(name: string): { shape: string; centre: [number, number] } | undefined {
  const wanted = simplified(name);
  const id = countries.alpha2ToNumeric(codes.get(wanted) ?? '');
  const found = shapes.find((shape) => (id ? shape.id === id : simplified(shape.properties.name) === wanted));
  const parts = found?.geometry.coordinates.map(([outline = []]) => measure(outline)) ?? [];
  const [mainland] = parts.sort((a, b) => b.area - a.area);
  return found && mainland && { shape: found.properties.name, centre: mainland.centre };
}
