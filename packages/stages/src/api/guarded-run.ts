import { InputError } from "@adj/base";
import type { ForwardRun } from "../forward-run.js";

/** Worker threads keep a run's memory alive, so one that its user forgot is closed here. */
const forgotten = new FinalizationRegistry<ForwardRun>((run) => run.close());

/** A run has one set of equations and one solver, so two computations at once would spoil each other's results. */
export class GuardedRun {
  private state: "idle" | "busy" | "closed" = "idle";

  constructor(private readonly run: ForwardRun) {
    forgotten.register(this, run, this);
  }

  /** For reading what is stored. */
  get open(): ForwardRun {
    if (this.state === "closed") throw new InputError("the solution is closed");
    return this.run;
  }

  /** For a computation that ends without waiting. */
  get idle(): ForwardRun {
    if (this.state === "busy") {
      throw new InputError("the solution is in use: await one computation on it, or leave its loop, before the next");
    }
    return this.open;
  }

  /** Keeps other computations out from the first item until the items stop. */
  async *during<Item>(items: Iterable<Item> | AsyncIterable<Item>): AsyncGenerator<Item> {
    void this.idle;
    this.state = "busy";
    try {
      for await (const item of items) {
        yield item;
        void this.open;
      }
    } finally {
      if (this.state === "busy") this.state = "idle";
    }
  }

  close(): void {
    if (this.state !== "closed") this.run.close();
    this.state = "closed";
    forgotten.unregister(this);
  }
}
