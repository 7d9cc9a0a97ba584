const TAB = 9;
export const NEWLINE = 10;
export const RETURN = 13;
export const SPACE = 32;
export const EXCLAMATION = 33;
export const HASH = 35;
export const STAR = 42;
export const PLUS = 43;
export const COMMA = 44;
export const MINUS = 45;
export const POINT = 46;
export const SLASH = 47;
export const ZERO = 48;

export const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;
export const isBlank = (byte: number): boolean => byte === SPACE || byte === TAB;
export const isSeparator = (byte: number): boolean => byte === SPACE || byte === COMMA || byte === TAB;
export const isQuote = (byte: number): boolean => byte === 39 || byte === 34;

/** E, D or Q, in either case. */
export function isExponentLetter(byte: number): boolean {
  const lower = byte | 32;
  return lower === 101 || lower === 100 || lower === 113;
}

/** A piece of a file, fit for a message: short, and without control characters. */
export function quoted(text: string): string {
  const shown = text.length > 60 ? `${text.slice(0, 60)}...` : text;
  return `"${shown.replace(/\p{Cc}/gu, (control) => (control === "\t" ? " " : "?"))}"`;
}
