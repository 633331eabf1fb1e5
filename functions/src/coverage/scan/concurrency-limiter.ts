// Sign-ins share Auth's quota with the scan. So when Auth refuses or slows, the scan asks for less at once.
import { isTransient } from "../../platform/errors.js";
import { SECOND } from "../../platform/time.js";

/** An answer is slow if it takes this many times the quickest, and longer than our own work could delay it. */
const SLOW = { times: 3, atLeast: 3 * SECOND };
/** The concurrency limit rises by one after this many fast responses. */
const ANSWERS_PER_STEP = 4;

export class ConcurrencyLimiter {
  private limit: number;
  private underWay = 0;
  private readonly waiting: (() => void)[] = [];
  private quickest = Infinity;
  private loweredAt = -Infinity;

  constructor(private readonly most: number) {
    this.limit = most;
  }

  /** `prepare` runs once it is this request's turn, and is not timed. */
  async run<Result>(prepare: () => Promise<void>, request: () => Promise<Result>): Promise<Result> {
    await new Promise<void>((resolve) => {
      this.waiting.push(resolve);
      this.admit();
    });
    await prepare();
    const sentAt = performance.now();
    try {
      const result = await request();
      this.noteAnswer(sentAt);
      return result;
    } catch (error) {
      if (isTransient(error)) this.lower(sentAt);
      throw error;
    } finally {
      this.underWay--;
      this.admit();
    }
  }

  private admit(): void {
    while (this.waiting.length > 0 && this.underWay + 1 <= this.limit) {
      this.underWay++;
      this.waiting.shift()?.();
    }
  }

  private noteAnswer(sentAt: number): void {
    const took = performance.now() - sentAt;
    this.quickest = Math.min(this.quickest, took);
    if (took > Math.max(SLOW.atLeast, SLOW.times * this.quickest)) this.lower(sentAt);
    else this.limit = Math.min(this.most, this.limit + 1 / ANSWERS_PER_STEP);
  }

  /** Requests that were in flight together lower the limit only once. */
  private lower(sentAt: number): void {
    if (sentAt < this.loweredAt) return;
    this.loweredAt = performance.now();
    this.limit = Math.max(1, Math.min(this.limit, this.underWay) / 2);
  }
}
