// Times one analysis of an XDATCAR that is already in memory: node tasks.js NAME PATH REPEATS
import { readFileSync } from "node:fs";
import { meanSquaredDisplacement, pairCorrelation, parseXdatcar } from "bravais";

const [name, path, repeats] = process.argv.slice(2);
const trajectory = parseXdatcar(readFileSync(path));
const analyse = {
  rdf: () => pairCorrelation(trajectory, { cutoff: 8, bins: 160, stride: 50 }).total.values,
  msd: () => meanSquaredDisplacement(trajectory).total.values,
}[name];

let answer;
const times = Array.from({ length: Number(repeats) }, () => {
  const start = performance.now();
  answer = [...analyse()];
  return (performance.now() - start) / 1000;
});
console.log(JSON.stringify({ times, answer }));
