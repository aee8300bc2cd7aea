/** Throws for a key that is not known, since a misspelled option would be silently ignored. */
export function assertKnownKeys(owner: string, given: object, known: readonly string[]): void {
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new TypeError(`${owner} has no option "${unknown}". Its options are: ${known.join(', ')}.`);
}

/** Runs `declare`, and puts `where` in front of the message of whatever it throws. */
export function explainAt<T>(where: string, declare: () => T): T {
  try {
    return declare();
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new TypeError(`${where}: ${reason}`, { cause });
  }
}
