/** Everything of the monitors lies under this prefix. Each platform has a queue there, named after it. */
export const MONITOR_PREFIX = 'netdesk:monitor';

export const MONITOR_KEYS = {
  /** A hash of the stored monitors, by id. */
  entries: `${MONITOR_PREFIX}:entries`,
  /** A hash of who started each, by id. */
  owners: `${MONITOR_PREFIX}:owners`,
  /** The id of the newest monitor. It exists while any monitor does, and replicas watch it. */
  newest: `${MONITOR_PREFIX}:newest`,
} as const;
