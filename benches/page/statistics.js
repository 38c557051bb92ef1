/**
 * The value below which this share of the samples lie, to a tenth.
 * @param {number[]} samples
 * @param {number} share
 */
export function quantile(samples, share) {
  const sorted = samples.toSorted((left, right) => left - right);
  return Math.round(10 * sorted[Math.max(0, Math.ceil(share * sorted.length) - 1)]) / 10;
}
