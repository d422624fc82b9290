export default function announceSlurm() {
  if (process.env.BRAVAIS_SLURM) return undefined;
  return () => console.log("The tests on a real Slurm were skipped: .ci/slurm runs them.");
}
