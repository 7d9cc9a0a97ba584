/** What every table has. A file of its own, so that each kind of table can be defined beside its law. */
export interface Table<Kind extends string, Input extends string> {
  kind: Kind;
  /** -1 for an entry in a cell that is not a node. Such entries stay, because flow observations count them. */
  nodes: Int32Array;
  inputs: Record<Input, Float64Array>;
  /** For the simple boundaries: a factor on each entry's flow or specified head, which is no input. */
  multipliers?: Float64Array;
}

/** `nodes` are its connections to the aquifer. An input has a value for each of those, or for anything else. */
export interface FeatureTable<Kind extends string, Input extends string> extends Table<Kind, Input> {
  /** Index into `Model.features`. Each feature has exactly one table in every step. */
  feature: number;
  /** The member at each connection, for quantities that add up over a layout that can change. */
  members?: Int32Array;
}
