import { Effects, type Effect } from './effects.js';
import { LifeTable, type Parcel } from './life-table.js';

export const FEWEST_DELIVERIES = 30;

/** Times are days since 1970 in the settings' zone. */
export interface Order extends Parcel {
  deliveredAt: number | null;
  promisedDay: number | null;
  /** A number for its value of each of the traits. */
  keys: number[];
}

export interface Forecast {
  predictedDays: number;
  p90Days: number;
  lateRisk: number | null;
}

interface Followed extends Parcel {
  deliveredAt: number;
  effects: Effect[];
}

/**
 * Lives through the orders day by day. It learns from a day only once that day is over, so a forecast cannot depend on
 * anything later than the start of its purchase day.
 */
export class Forecaster {
  private readonly effects = new Effects();
  private readonly table = new LifeTable();
  private readonly arrivals = new Map<number, Followed[]>();
  private waiting: Followed[] = [];
  private today?: number;

  /** How many deliveries it has learnt from. */
  get deliveries(): number {
    return this.effects.deliveries;
  }

  /** Takes the orders by time of purchase. Undefined while there is too little history. */
  next(order: Order): Forecast | undefined {
    const day = Math.floor(order.boughtAt);
    for (this.today ??= day; this.today < day; this.today++) this.learnFrom(this.today);
    const effects = this.effects.of(order.keys);
    this.follow({
      boughtAt: order.boughtAt,
      region: order.region,
      deliveredAt: order.deliveredAt ?? Infinity,
      effects,
    });
    return this.deliveries < FEWEST_DELIVERIES ? undefined : this.forecast(order, effects);
  }

  private follow(order: Followed): void {
    if (order.deliveredAt < order.boughtAt) return;
    this.waiting.push(order);
    if (order.deliveredAt === Infinity) return;
    const day = Math.floor(order.deliveredAt);
    const others = this.arrivals.get(day);
    if (others) others.push(order);
    else this.arrivals.set(day, [order]);
  }

  private learnFrom(day: number): void {
    // Before the first delivery there are no typical days to measure an age by.
    const canAge = this.deliveries > 0;
    this.waiting = this.waiting.filter((order) => {
      const isDelivered = order.deliveredAt < day + 1;
      const isCounted = !canAge || this.table.observe(order, this.effects.typicalDays(order.effects), day, isDelivered);
      return isCounted && !isDelivered;
    });
    this.table.closeDay();
    for (const order of this.arrivals.get(day)?.sort((a, b) => a.deliveredAt - b.deliveredAt) ?? []) {
      this.effects.learn(order.effects, order.deliveredAt - order.boughtAt);
      this.table.observeHour(order.deliveredAt);
    }
    this.arrivals.delete(day);
  }

  /** Of an order that does arrive. */
  private forecast(order: Order, effects: readonly Effect[]): Forecast | undefined {
    const { boughtAt, promisedDay } = order;
    const curve = this.table.arrivalCurve(order, this.effects.typicalDays(effects));
    const ever = curve.at(-1);
    if (!ever) return undefined;
    const firstDay = Math.floor(boughtAt);
    const by = (days: number): number => (days < 0 ? 0 : (curve[days] ?? ever) / ever);
    const quantile = (share: number): number => {
      const days = curve.findIndex((chance) => chance / ever >= share);
      const hour = this.table.hourOf((share - by(days - 1)) / (by(days) - by(days - 1)));
      return Math.max(0, firstDay + days + hour - boughtAt);
    };
    const lateRisk = promisedDay === null ? null : 1 - by(promisedDay - firstDay);
    return { predictedDays: quantile(0.5), p90Days: quantile(0.9), lateRisk };
  }
}
