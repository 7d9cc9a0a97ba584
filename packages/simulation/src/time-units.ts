/** Seconds in MODFLOW's time units 1 to 5: seconds, minutes, hours, days and years. */
export const SECONDS = [1, 60, 3600, 86_400, 31_557_600];
