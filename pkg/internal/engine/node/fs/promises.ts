// node:fs/promises.

import fs, { forSite as siteFiles } from "../fs";

export const forSite = siteFiles.promises;

export default fs.promises;
