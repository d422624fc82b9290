// The workers' script. scripts/build-assets.js bundles it.

import { JOBS } from "./jobs.ts";
import { parentPort } from "./runtime.ts";
import { serve } from "./serve.ts";

serve(parentPort(), JOBS);
