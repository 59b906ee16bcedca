/** Lets a job stop between two pieces of work. Each does one piece regardless, so repeating it always gets on. */
export class TimeBudget {
  /** Whether work was left undone. */
  wasCutShort = false;

  /** `deadline` is in milliseconds since 1970. */
  constructor(private readonly deadline = Infinity) {}

  /** To be asked only when there is more to do. */
  mustStop(): boolean {
    return (this.wasCutShort ||= Date.now() >= this.deadline);
  }
}
