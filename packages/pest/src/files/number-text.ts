const MOST_DIGITS = 17;

/** It always has a point, since a Fortran format would otherwise put one in. */
function shortest(value: number): string {
  const [mantissa, exponent] = value.toExponential().split("e");
  const withPoint = (text: string): string => (text.includes(".") ? text : `${text}.`);
  const scientific = `${withPoint(mantissa)}e${Number(exponent)}`;
  const plain = withPoint(String(value)).replace(/^(-?)0\.(?=\d)/, "$1.");
  return plain.includes("e") || scientific.length < plain.length ? scientific : plain;
}

/** The number nearest to a value that a field has room for; NaN if there is none. A width of 0 has no limit. */
export function fitted(value: number, width: number): number {
  if (!Number.isFinite(value)) return NaN;
  if (!width || shortest(value).length <= width) return value;
  for (let digits = Math.min(MOST_DIGITS, width - 1); digits > 0; digits--) {
    const rounded = Number(value.toPrecision(digits));
    if (shortest(rounded).length <= width) return rounded;
  }
  return NaN;
}

/** Of a value that fits. */
export const fieldText = (value: number, width: number): string => shortest(value).padStart(width);
