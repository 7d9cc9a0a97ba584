import type { Warn } from "./errors.js";

/** Up to this many of a kind are each given. */
const MOST_LISTED = 5;
/** Warnings of one kind differ in names and numbers, which are this share of their words at most. */
const MOST_DIFFERING = 0.3;
const MOST_KINDS_COMPARED = 40;

interface Kind {
  words: string[];
  first: string[];
  count: number;
}

/** Gathers warnings, and gives those of one kind as one, with a count. */
export class WarningTally {
  private readonly kinds: Kind[] = [];
  private readonly byLength = new Map<number, Kind[]>();

  constructor(private readonly give: Warn) {}

  readonly warn: Warn = (message) => {
    const words = message.replace(/\d+/g, "#").split(" ");
    const alike = this.byLength.get(words.length) ?? this.byLength.set(words.length, []).get(words.length)!;
    let kind = alike.slice(-MOST_KINDS_COMPARED).find((other) => isLike(other.words, words));
    if (!kind) {
      alike.push((kind = { words, first: [], count: 0 }));
      this.kinds.push(kind);
    }
    if (kind.first.includes(message)) return;
    if (kind.count++ < MOST_LISTED) kind.first.push(message);
  };

  flush(): void {
    this.byLength.clear();
    for (const { first, count } of this.kinds.splice(0)) {
      if (count > MOST_LISTED) this.give(`${first[0].replace(/\.$/, "")}. There are ${count - 1} more like this.`);
      else for (const message of first) this.give(message);
    }
  }
}

function isLike(first: string[], second: string[]): boolean {
  return first.filter((word, at) => word !== second[at]).length <= MOST_DIFFERING * first.length;
}

/** Runs some reading, and gives its warnings when it ends or fails. */
export function tallied<Result>(warn: Warn, read: (warn: Warn) => Result): Result {
  const tally = new WarningTally(warn);
  try {
    return read(tally.warn);
  } finally {
    tally.flush();
  }
}
