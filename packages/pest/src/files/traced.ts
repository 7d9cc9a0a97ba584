/** A number, with its derivatives to the values that the model is given for some parameters. */
export interface Traced {
  value: number;
  /** Indices into the control file's parameters. They may repeat. */
  parameters: readonly number[];
  slopes: readonly number[];
}

const NONE: readonly number[] = [];

export const constant = (value: number): Traced => ({ value, parameters: NONE, slopes: NONE });

/** The chain rule: a value, from its terms and its derivative to each. */
export function derived(value: number, terms: readonly Traced[], slopeTo: (term: number) => number): Traced {
  const [parameters, slopes]: number[][] = [[], []];
  terms.forEach((term, index) => {
    const outer = slopeTo(index);
    term.parameters.forEach((parameter, n) => {
      parameters.push(parameter);
      slopes.push(outer * term.slopes[n]);
    });
  });
  return { value, parameters, slopes };
}

export const times = (a: Traced, b: Traced): Traced => derived(a.value * b.value, [a, b], (n) => (n ? a : b).value);

export const plus = (a: Traced, b: Traced): Traced => derived(a.value + b.value, [a, b], () => 1);

/** A number that a bound has replaced depends on nothing. A bound of NaN is none. */
export function clipped(number: Traced, lower: number, upper: number): Traced {
  const capped = number.value > upper ? constant(upper) : number;
  return capped.value < lower ? constant(lower) : capped;
}
