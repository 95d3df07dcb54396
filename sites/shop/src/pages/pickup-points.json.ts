// This stands for a server's API: the cart's page asks for it in the browser.
export const GET = (): Response =>
  Response.json([
    { id: "market", name: "Market hall", hours: "8:00 to 18:00" },
    { id: "station", name: "Station lockers", hours: "always open" },
    { id: "kiln", name: "The kiln & studio", hours: "10:00 to 16:00" },
  ]);
