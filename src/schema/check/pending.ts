import type { Pending } from "./spec.ts";

/** The async checks of one walk that may be at work together. Each holds promises, and perhaps a database query. */
const MAX_RUNNING = 100;

type Start = () => PromiseLike<void> | undefined;

/** The async checks of one walk. Past `MAX_RUNNING` they wait their turn, so a long list costs little memory. */
export class Queue implements Pending {
  readonly #running: PromiseLike<void>[] = [];
  readonly #waiting: Start[] = [];

  get busy(): boolean {
    return this.#running.length >= MAX_RUNNING;
  }

  add(check: PromiseLike<void>): void {
    // If a later schema throws, nobody awaits this one, and its failure must not end the process.
    check.then(undefined, () => {});
    this.#running.push(check);
  }

  defer(start: Start): void {
    this.#waiting.push(start);
  }

  async settle(): Promise<void> {
    const waiting = this.#waiting.values();
    // Each running check hands its place on to those that wait. They share one iterator, so each starts once.
    const work = async (first: PromiseLike<void>) => {
      try {
        await first;
        for (const start of waiting) await start();
      } catch (error) {
        this.#waiting.length = 0;
        throw error;
      }
    };
    await Promise.all(this.#running.map(work));
  }
}
