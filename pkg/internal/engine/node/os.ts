// node:os. It describes the same machine everywhere.

import { SCRATCH } from "./internal/scratch";

const HOME = "/home/kastro";
const MEMORY = 2 ** 32;

export default {
  EOL: "\n",
  devNull: "/dev/null",
  constants: {
    signals: { SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGABRT: 6, SIGKILL: 9, SIGUSR1: 10, SIGUSR2: 12, SIGPIPE: 13, SIGALRM: 14, SIGTERM: 15 },
    errno: { EPERM: 1, ENOENT: 2, EIO: 5, EBADF: 9, EACCES: 13, EEXIST: 17, ENOTDIR: 20, EISDIR: 21, EINVAL: 22, EMFILE: 24, EROFS: 30, ENOTEMPTY: 39 },
  },
  arch: () => "x64",
  availableParallelism: () => 1,
  cpus: () => [{ model: "kastro", speed: 0, times: { user: 0, nice: 0, sys: 0, idle: 0, irq: 0 } }],
  endianness: () => "LE",
  freemem: () => MEMORY,
  homedir: () => HOME,
  hostname: () => "localhost",
  loadavg: () => [0, 0, 0],
  machine: () => "x86_64",
  networkInterfaces: () => ({}),
  platform: () => "linux",
  release: () => "6.0.0",
  tmpdir: () => SCRATCH,
  totalmem: () => MEMORY,
  type: () => "Linux",
  uptime: () => 0,
  userInfo: () => ({ uid: 1000, gid: 1000, username: "kastro", homedir: HOME, shell: null }),
  version: () => "",
};
