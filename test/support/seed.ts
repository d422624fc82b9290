import fc from "fast-check";

fc.configureGlobal({ seed: Number(process.env.BRAVAIS_SEED ?? 1848) });
