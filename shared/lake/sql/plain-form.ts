import { literal } from './text.js';

// Unicode repeats ASCII from ! to ~ at double width, as East Asian keyboards type it.
const ASCII = Array.from({ length: 94 }, (_, i) => String.fromCharCode(0x21 + i));
const WIDE = `${ASCII.map((plain) => String.fromCharCode(plain.charCodeAt(0) + 0xfee0)).join('')}\u3000`;

/** SQL that turns `１２０` into `120`. `translate` is slow, so only text that needs it goes there. */
export function plainWidth(text: string): string {
  return `if(regexp_matches(${text}, '[\\x{ff01}-\\x{ff5e}\\x{3000}]'),
    translate(${text}, ${literal(WIDE)}, ${literal(`${ASCII.join('')} `)}), ${text})`;
}

/** A status as a code is written: at plain width, and with no full stop after it. */
export function plainStatus(text: string): string {
  return `regexp_replace(${plainWidth(text)}, '([^ .。]) *[.。]+$', '\\1')`;
}
