export const ENQUEUED_TIME = 'eventhub_enqueued_time';

/** The fields that say where an event came from. They are added to its record, and so become columns of bronze. */
export const CAPTURE_FIELDS: readonly string[] = [
  'eventhub_name',
  'eventhub_partition',
  'eventhub_sequence_number',
  ENQUEUED_TIME,
];
