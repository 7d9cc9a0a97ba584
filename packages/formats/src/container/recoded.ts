import { InputError } from "@adj/base";
import type { ByteSource } from "../io/bytes.js";

/** The end of the container's first bytes, after a pass through a code page and a split into lines. */
const MAGIC_AS_LINES = "DJ\r\n\x1a\r\n";

/** For a source in no known format. Windows PowerShell takes all that goes through `|` or `>` for text. */
export async function refuseRecoded(source: ByteSource): Promise<void> {
  const start = Buffer.from(await source.peek(32));
  const isUtf16 = start[0] === 0xff && start[1] === 0xfe;
  const isOurs = start.toString(isUtf16 ? "utf16le" : "latin1").includes(MAGIC_AS_LINES);
  if (!isOurs && !isUtf16) return;
  const fault = isOurs ? "it is a binary stream that was rewritten as text" : "it was rewritten as UTF-16 text";
  throw new InputError(
    `${fault}, as Windows PowerShell does with all that goes through ${isOurs ? "| or >" : ">"}. ` +
      "Write it again with -o FILE, and name that file to the next command; or use cmd.exe, or PowerShell 7.4 or later",
    { file: source.name },
  );
}
