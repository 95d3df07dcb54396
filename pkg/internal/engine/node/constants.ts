// node:constants.

import { constants } from "./internal/stats";
import os from "./os";

export default { ...os.constants.errno, ...os.constants.signals, ...constants };
