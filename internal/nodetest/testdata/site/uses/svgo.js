import { optimize } from "svgo";
export default () => optimize(`<svg xmlns="http://www.w3.org/2000/svg"><style>.a{fill:#ff0000}</style><g><rect class="a" x="0.0001" width="10" height="10"/></g></svg>`).data;
