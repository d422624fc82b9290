export { plotLearning } from "./plot/on-the-fly.ts";
