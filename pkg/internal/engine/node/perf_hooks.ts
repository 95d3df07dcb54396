// node:perf_hooks.

import { performance } from "../web/core";
import { lacking } from "./internal/support";

export default { performance, ...lacking("perf_hooks", "PerformanceObserver createHistogram monitorEventLoopDelay") };
