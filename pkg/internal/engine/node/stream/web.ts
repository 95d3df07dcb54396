// node:stream/web.

import * as filters from "../../web/filters";
import * as streams from "../../web/streams";

export default { ...streams, ...filters };
