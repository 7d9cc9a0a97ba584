import { append, InputError, listNames, type Warn } from "@adj/base";
import { isAdjustable, type PestControl } from "./control/control.js";

/** The parameters and observations of a set-up that cannot be traced, each with the first reason that was found. */
export class Gaps {
  private readonly parameters = new Map<number, string>();
  private readonly observations = new Map<number, string>();

  constructor(
    private readonly control: PestControl,
    private readonly areAllowed: boolean,
  ) {}

  /** @param reason Follows "these parameters". */
  parameter(index: number, reason: string): void {
    if (!this.parameters.has(index)) this.parameters.set(index, reason);
  }

  observation(index: number, reason: string): void {
    this.observations.set(index, reason);
  }

  /** Throws if there are any, unless they are allowed. */
  check(): void {
    if (this.areAllowed || !(this.parameters.size + this.observations.size)) return;
    const remedies = [
      ...(this.observations.size ? ["Define such observations by name in --obs."] : []),
      "--allow-missing leaves out what cannot be traced.",
    ];
    throw new InputError([...this.sentences().map((text) => `${text}.`), remedies.join(" ")].join("\n"), {
      file: this.control.path,
    });
  }

  /** The control file without them: a parameter counts as fixed, and so does all that is tied together with it. */
  leftOut(warn: Warn): { control: PestControl; missing: { parameters: string[]; observations: string[] } } {
    this.check();
    const { control } = this;
    const { parameters, observations } = control;
    for (const index of [...this.parameters.keys()])
      this.parameter(parameters[index].parent ?? index, "have a tied parameter that cannot be traced");
    parameters.forEach(({ parent }, index) => {
      if (this.parameters.has(parent ?? -1)) this.parameter(index, "are tied to one that is left out");
    });
    for (const text of this.sentences()) warn(`${text}. They are left out`);
    const rest = {
      ...control,
      parameters: parameters.map((own, index) =>
        this.parameters.has(index) ? { ...own, transform: "fixed" as const } : own,
      ),
      observations: observations.filter((_, index) => !this.observations.has(index)),
    };
    if (!rest.observations.length || !rest.parameters.some(isAdjustable))
      throw new InputError(`no ${rest.observations.length ? "parameter" : "observation"} can be traced`, {
        file: control.path,
      });
    const missing = {
      parameters: parameters.filter((_, index) => this.parameters.has(index)).map(({ name }) => name),
      observations: observations.filter((_, index) => this.observations.has(index)).map(({ name }) => name),
    };
    return { control: rest, missing };
  }

  private sentences(): string[] {
    return (["parameters", "observations"] as const).flatMap((what) => {
      const byReason = new Map<string, string[]>();
      for (const [index, reason] of [...this[what]].sort(([a], [b]) => a - b))
        append(byReason, reason, this.control[what][index].name);
      const sentences = [...byReason].map(([reason, names]) => `these ${what} ${reason}: ${listNames(names)}`);
      const rest = [...byReason.values()].slice(MOST_REASONS).flat();
      return [
        ...sentences.slice(0, MOST_REASONS),
        ...(rest.length ? [`these ${what} cannot be traced either: ${listNames(rest)}`] : []),
      ];
    });
  }
}

const MOST_REASONS = 8;
