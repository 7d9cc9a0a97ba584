export type { ColumnResult } from "./column-law.js";
export { yieldInputOf } from "./column-sites.js";
export type { StackResult } from "./stack-law.js";
export type * from "./table.js";
