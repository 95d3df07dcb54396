import { all } from "../cases.js";

export const getStaticPaths = () => all.map(([name]) => ({ params: { name } }));

export const GET = async ({ params }) => new Response(await new Map(all).get(params.name)());
