import { InputError, type Place } from "@adj/base";
import { parseNumber } from "@adj/fortran";

type Mark = "." | ",";
const MARKS: Mark[] = [".", ","];

const SYNTAX: Record<Mark, RegExp> = {
  ".": /^[+-]?([1-9]\d{0,2}([, ']\d{3})+|\d*)(\.\d*)?([ed][+-]?\d+)?$/i,
  ",": /^[+-]?([1-9]\d{0,2}([. ']\d{3})+|\d*)(,\d*)?([ed][+-]?\d+)?$/i,
};

/** The value of a cell if `mark` is its decimal mark, or NaN. */
function valueWith(mark: Mark, text: string): number {
  const plain = text
    .replace(/[\u2212\u2013]/g, "-")
    .replace(/\s/g, " ")
    .replaceAll("\u2019", "'");
  if (!SYNTAX[mark].test(plain)) return NaN;
  return parseNumber(plain.replace(mark === "." ? /[, ']/g : /[. ']/g, "").replace(",", "."));
}

/** Reads a sheet's numbers. `1,234` and `1.234` have two readings, so the sheet's other numbers decide. */
export class SheetNumbers {
  private decided?: { mark?: Mark };

  /** @param visitTexts Goes through every number of the sheet. It is called once at most. */
  constructor(
    private readonly visitTexts: (visitor: (text: string) => void) => void,
    private readonly delimiter: string,
  ) {}

  private get mark(): Mark | undefined {
    return (this.decided ??= { mark: this.decide() }).mark;
  }

  private decide(): Mark | undefined {
    const [used, shown] = [new Set<Mark>(), new Set<Mark>()];
    this.visitTexts((text) =>
      MARKS.forEach((mark, index) => {
        if (shown.has(mark) || !text.includes(mark)) return;
        used.add(mark);
        if (!Number.isNaN(valueWith(mark, text)) && Number.isNaN(valueWith(MARKS[1 - index], text))) shown.add(mark);
      }),
    );
    if (shown.size) return shown.size === 1 ? [...shown][0] : undefined;
    // Spreadsheets use semicolons where the comma is the decimal mark.
    const usual = this.delimiter === ";" ? "," : ".";
    return used.has(usual === "." ? "," : ".") ? undefined : usual;
  }

  read(text: string, column: string, at: Place): number {
    if (/^\d{1,15}$/.test(text)) return Number(text);
    const [withPoint, withComma] = MARKS.map((mark) => valueWith(mark, text));
    if (Number.isNaN(withPoint) && Number.isNaN(withComma)) {
      throw new InputError(`expected a number for ${column}, but found ${text ? `"${text}"` : "an empty cell"}`, at);
    }
    if (Number.isNaN(withComma) || withPoint === withComma) return withPoint;
    if (Number.isNaN(withPoint)) return withComma;
    if (this.mark) return this.mark === "." ? withPoint : withComma;
    throw new InputError(
      `"${text}" for ${column} could be ${withPoint} or ${withComma}: ` +
        "save the file with commas between columns, decimal points and no thousands separators",
      at,
    );
  }
}
