/** An order's age is counted in these parts of its typical days. */
const STAGES_PER_TYPICAL = 12;
/** After ten times its typical days an order is taken for lost. */
const STAGES = 10 * STAGES_PER_TYPICAL;

const HALF_LIFE_DAYS = { stage: 10, region: 7, weekday: 60 };
/** Where trade is thin, the counts fade only as this many deliveries replace them. */
const FEWEST_REMEMBERED = 500;
/** How much evidence it takes to move a rate halfway from what is presumed. */
const DOUBT = { stage: 0.5, region: 30, weekday: 5 };
const HOUR_AGILITY = 0.002;

/** Deliveries over the chances that there were of one. */
class Rate {
  deliveries = 0;
  chances = 0;

  constructor(public value: number) {}

  count(deliveries: number, chances: number): void {
    this.deliveries += deliveries;
    this.chances += chances;
  }

  settle(presumed: number, doubt: number, kept: number): number {
    this.value = (this.deliveries + doubt * presumed) / (this.chances + doubt);
    this.deliveries *= kept;
    this.chances *= kept;
    return this.value;
  }
}

/** An order on its way. Times are days since 1970. */
export interface Parcel {
  boughtAt: number;
  region: number;
}

/**
 * The chance that an order arrives on a day, given that it has not yet: by its age, the weekday and its region.
 * Orders still on their way count too, so the fast ones that arrive first do not pass for all.
 */
export class LifeTable {
  private readonly stages = Array.from({ length: STAGES }, () => new Rate(0));
  private readonly weekdays = Array.from({ length: 7 }, () => new Rate(1));
  private readonly regions = new Map<number, Rate>();
  private deliveredToday = 0;
  /** When in the day deliveries come, as fractions of it. */
  private readonly hours = { mean: 0.5, deviation: 0, count: 0 };

  /** Counts one day of an order's wait. False if it is too old to count. */
  observe(parcel: Parcel, typicalDays: number, day: number, isDelivered: boolean): boolean {
    const stage = this.stageOf(parcel, typicalDays, day);
    if (!stage) return false;
    const [weekday, region, delivered] = [this.weekdayOf(day), this.regionOf(parcel), Number(isDelivered)];
    stage.count(delivered, weekday.value / typicalDays);
    weekday.count(delivered, stage.value / typicalDays);
    region.count(delivered, (stage.value * weekday.value) / typicalDays);
    this.deliveredToday += delivered;
    return true;
  }

  observeHour(deliveredAt: number): void {
    const { hours } = this;
    const step = Math.max(HOUR_AGILITY, 1 / ++hours.count);
    const hour = deliveredAt - Math.floor(deliveredAt);
    hours.mean += step * (hour - hours.mean);
    hours.deviation += step * (Math.abs(hour - hours.mean) - hours.deviation);
  }

  /** Brings the rates up to the days observed. */
  closeDay(): void {
    const kept = (halfLife: number): number =>
      Math.max(Math.exp(-Math.LN2 / halfLife), 1 - this.deliveredToday / FEWEST_REMEMBERED);
    // A stage that few orders have reached is presumed to be like the one before.
    this.stages.reduce((before, stage) => stage.settle(before, DOUBT.stage, kept(HALF_LIFE_DAYS.stage)), 0);
    for (const region of this.regions.values()) region.settle(1, DOUBT.region, kept(HALF_LIFE_DAYS.region));
    const week = this.weekdays.reduce(
      (sum, day) => sum + day.settle(1, DOUBT.weekday, kept(HALF_LIFE_DAYS.weekday)),
      0,
    );
    for (const weekday of this.weekdays) weekday.value *= 7 / week;
    this.deliveredToday = 0;
  }

  /** The chance of having arrived by the end of each day, from that of the purchase. Its last is short of 1 by the lost. */
  arrivalCurve(parcel: Parcel, typicalDays: number): number[] {
    const pace = this.regionOf(parcel).value / typicalDays;
    const curve: number[] = [];
    let waiting = 1;
    for (let day = Math.floor(parcel.boughtAt); ; day++) {
      const stage = this.stageOf(parcel, typicalDays, day);
      if (!stage) return curve;
      waiting *= Math.max(0, 1 - stage.value * this.weekdayOf(day).value * pace);
      curve.push(1 - waiting);
    }
  }

  /** The fraction of a day by which this share of its deliveries has come. */
  hourOf(share: number): number {
    return Math.max(0, Math.min(1, this.hours.mean + (4 * share - 2) * this.hours.deviation));
  }

  private stageOf({ boughtAt }: Parcel, typicalDays: number, day: number): Rate | undefined {
    const age = Math.max(0, day + this.hours.mean - boughtAt);
    return this.stages[Math.floor((STAGES_PER_TYPICAL * age) / typicalDays)];
  }

  private weekdayOf(day: number): Rate {
    return this.weekdays.at(day % 7) as Rate;
  }

  private regionOf({ region }: Parcel): Rate {
    let rate = this.regions.get(region);
    if (!rate) this.regions.set(region, (rate = new Rate(1)));
    return rate;
  }
}
