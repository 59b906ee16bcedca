import { UNITS, quantityOf, type Unit } from '../../catalog/sources/units.js';

/** Spellings, as a header's words in lower case with one space between them. */
const SPELLINGS: Record<Unit, string> = {
  'km/h': 'kmh|kph|kmph|(?:kms?|kilomet(?:er|re)s?) (?:/ |per |p )?(?:h|hr|hour)',
  mph: 'mph|(?:mi|miles?) (?:/ |per )?(?:h|hr|hour)',
  us_gal: '(?:us|u s) ?gal(?:lon)?s?|gal(?:lon)?s? us',
  imp_gal: '(?:imp|imperial|uk) ?gal(?:lon)?s?|gal(?:lon)?s? (?:imp|imperial|uk)',
  kg: 'kgs?|kgm|kilos?|kilogram(?:me|m|o)?s?|公斤|千克|кг',
  g: 'gms?|grm|gram(?:me|m|o|a)?s?',
  t: 'tonnes?|tonnen|metric tons?|mt|tne',
  lb: 'lbs?|lbr|pounds?|libras?',
  oz: 'ozs?|ounces?',
  km: 'kms?|kilomet(?:er|re|ro)s?',
  m: 'mtrs?|met(?:er|re|ro)s',
  mi: 'mi|miles?',
  C: 'celsius|centigrade|deg(?:ree)?s? ?c',
  F: 'fahrenheit|deg(?:ree)?s? ?f',
  K: 'kelvins?|deg(?:ree)?s? ?k',
  l: 'ltrs?|lit(?:er|re|ro)s?',
};

/** Words that stand for more than one unit, or for one that cannot be converted. They are looked for first. */
const UNSURE: Record<string, string> = {
  weight: '(?<!metric )tons?|cwt|stones?|mg|quintals?',
  distance: 'nmi?|nautical|ft|feet|yds?|yards?|cm',
  speed: 'knots?|kn|kts?|m / s|mps',
  volume: '(?<!(?:us|u s|imp|imperial|uk) )gal(?:lon)?s?(?! (?:us|imp|imperial|uk))|ml|bbl|barrels?',
};

const LETTERS: Record<string, Unit> = { g: 'g', gr: 'g', t: 't', m: 'm', c: 'C', f: 'F', k: 'K', l: 'l' };
const MEASURED = /^(?:in|temp|tmp|t|temperatur[ae]?|weight|wt|wgt|mass|gross|net|distance|dist|fuel|used|volume|vol)$/;

function wordsOf(header: string): string {
  const text = header
    // A degree sign comes in many shapes, and often damaged.
    .replace(/(?:[°º˚*?\ufffd]\s?|(?<!\p{L})o(?!f))([CFKcfk])(?!\p{L})/gu, ' deg $1 ')
    .normalize('NFKC')
    .replace(/°/g, ' deg ')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase();
  return (text.match(/\p{L}+|\d+|\//gu) ?? []).join(' ');
}

const anyOf = (spellings: string): RegExp => new RegExp(`(?<![^ ])(?:${spellings})(?![^ ])`, 'u');

/** A lone letter is a unit in brackets, or at the end after what is measured. Elsewhere it may name a probe or a lane. */
function letterIn(header: string, words: string, own: Unit): Unit | 'doubtful' | undefined {
  const bracketed = /[([{]\s*(\p{L}{1,2})\s*[)\]}]/u.exec(header)?.[1]?.toLowerCase();
  const [before, last = ''] = [undefined, ...words.split(' ')].slice(-2);
  const unit = LETTERS[bracketed ?? last];
  if (!unit || quantityOf(unit) !== quantityOf(own)) return undefined;
  return bracketed || before === undefined || MEASURED.test(before) || unit === own ? unit : 'doubtful';
}

/** The unit that a header names, for a column that is kept in `own`. */
export function unitInHeader(header: string, own: Unit): Unit | 'doubtful' | undefined {
  const quantity = quantityOf(own);
  const words = wordsOf(header);
  let rest = words;
  const named = UNITS.toSorted((a, b) => Number(quantityOf(b) === 'speed') - Number(quantityOf(a) === 'speed')).filter(
    (unit) => {
      const before = rest;
      rest = rest.replace(anyOf(SPELLINGS[unit]), '_');
      return rest !== before;
    },
  );
  const [unit, ...others] = named.filter((each) => quantityOf(each) === quantity);
  const unsure = UNSURE[quantity];
  if (others.length > 0 || (unsure && anyOf(unsure).test(words))) return 'doubtful';
  // As in `Weight (1000 kg)` and `CO2 (kg/km)`.
  if (unit) return /(?:^| )0*10+ _|(?:^| )000 _|_ (?:\/|per) (?:_|\d)/.test(rest) ? 'doubtful' : unit;
  // As in `Fuel (kg)`, for a column of litres.
  return letterIn(header, words, own) ?? (named.length > 0 && rest.endsWith('_') ? 'doubtful' : undefined);
}
