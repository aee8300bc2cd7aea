const UNITS = ['B', 'KB', 'MB', 'GB', 'TB'];

/**
 * Writes a size for people: both 2,000,000 and 2 × 1024 × 1024 bytes are "2 MB". A size that is
 * round in neither system is given in powers of 1000, rounded down to two decimals.
 */
export function formatBytes(bytes: number): string {
  const isBinary = bytes >= 1024 && Number.isInteger((bytes * 4) / 1024 ** powerOf(bytes, 1024));
  const base = isBinary ? 1024 : 1000;
  const power = powerOf(bytes, base);
  return `${Math.floor((bytes * 100) / base ** power) / 100} ${UNITS[power]}`;
}

function powerOf(bytes: number, base: number): number {
  let power = 0;
  while (power < UNITS.length - 1 && bytes >= base ** (power + 1)) power++;
  return power;
}
