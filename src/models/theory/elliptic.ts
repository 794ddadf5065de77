/** The arithmetic-geometric means from 1 and √(1 - m), each with half the difference before it. */
function meansOf(m: number): [mean: number, gap: number][] {
  const means: [number, number][] = [[1, Math.sqrt(m)]];
  for (let a = 1, b = Math.sqrt(1 - m); means.length < 12; [a, b] = [(a + b) / 2, Math.sqrt(a * b)])
    means.push([(a + b) / 2, (a - b) / 2]);
  return means;
}

/** Jacobi's functions of parameter m < 1, by Landen's descending transformation, and their quarter period K. */
export function jacobi(m: number): { quarter: number; at(u: number): [sn: number, cn: number, dn: number] } {
  const means = meansOf(m);
  const [limit] = means[means.length - 1];
  return {
    quarter: Math.PI / (2 * limit),
    at(u) {
      const amplitude = means
        .slice(1)
        .reduceRight(
          (angle, [mean, gap]) => (angle + Math.asin((gap / mean) * Math.sin(angle))) / 2,
          2 ** (means.length - 1) * limit * u,
        );
      const sn = Math.sin(amplitude);
      return [sn, Math.cos(amplitude), Math.sqrt(1 - m * sn * sn)];
    },
  };
}
