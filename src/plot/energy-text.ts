/** To 0.01 eV, with a true minus sign. */
export function energyText(energy: number): string {
  return energy.toFixed(2).replace("-", Math.abs(energy) < 0.005 ? "" : "−");
}
