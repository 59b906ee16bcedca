import { TRAITS, type Trait } from './traits.js';

/** Added before taking logs, so that a day more weighs about as much on a short delivery as on a middling one. */
const OFFSET_DAYS = 4;
/** A larger error in log days teaches no more, so one lost parcel does not slow a seller's every forecast. */
const MOST_ERROR = 0.4;

/** What one value of a trait, such as one seller, adds to the log of the days. */
export interface Effect {
  trait: Trait;
  size: number;
  deliveries: number;
}

/** Learns an order's typical days as a sum of effects, one delivery at a time. */
export class Effects {
  deliveries = 0;
  private start = 0;
  private readonly known = TRAITS.map((trait) => ({ trait, byKey: new Map<number, Effect>() }));

  /** `keys` has a number for the order's value of each trait. */
  of(keys: readonly number[]): Effect[] {
    return this.known.map(({ trait, byKey }, i) => {
      const key = keys[i] ?? 0;
      let effect = byKey.get(key);
      if (!effect) byKey.set(key, (effect = { trait, size: 0, deliveries: 0 }));
      return effect;
    });
  }

  typicalDays(effects: readonly Effect[]): number {
    return Math.max(1, Math.exp(this.logDays(effects)) - OFFSET_DAYS);
  }

  learn(effects: readonly Effect[], days: number): void {
    const actual = Math.log(days + OFFSET_DAYS);
    if (this.deliveries++ === 0) this.start = actual;
    const error = Math.max(-MOST_ERROR, Math.min(MOST_ERROR, actual - this.logDays(effects)));
    for (const effect of effects) {
      effect.size += error * Math.max(effect.trait.agility, 1 / (effect.trait.doubt + effect.deliveries++));
    }
  }

  private logDays(effects: readonly Effect[]): number {
    let sum = this.start;
    for (const { size } of effects) sum += size;
    return sum;
  }
}
