import type { ParameterSelection } from "@adj/adjoint";
import { hasLinearCells, type StageDefaults } from "@adj/formats";
import type { InputEcho, LoadedSimulation, Style } from "@adj/simulation";

export interface StyledSelection extends ParameterSelection {
  /** Present when the columns are those of the 2007 program. */
  echo?: InputEcho;
}

/** Only the first stage reads the model's files, so it hands on what the 2007 program repeats of them. */
export function withStyle(
  choices: StageDefaults,
  like: Style | undefined,
  { echo }: Pick<LoadedSimulation, "echo">,
): StageDefaults {
  return like === "2007" ? { ...choices, like, echo: echo?.() } : choices;
}

/** Distributed parameters follow the list of all parameters, and LN acts on the lumped values alone. */
export function selectionLike2007({ lumped, distributed }: ParameterSelection, echo: InputEcho = {}): StyledSelection {
  return {
    lumped: lumped.map((selected) => ({ ...selected, linearCells: hasLinearCells(selected.parameter) })),
    distributed: distributed.toSorted((a, b) => a - b),
    echo: distributed.length ? echo : { isOneObservation: echo.isOneObservation },
  };
}
