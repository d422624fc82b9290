// Written by scripts/build-assets.js.

declare module "#assets/worker-text" {
  const script: string;
  export default script;
}
