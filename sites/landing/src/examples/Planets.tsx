import dom from "kastro/dom";

const planets = [
  { name: { en: "Mercury", tr: "Merkür" }, days: 88 },
  { name: { en: "Venus", tr: "Venüs" }, days: 225 },
  { name: { en: "Mars", tr: "Mars" }, days: 687 },
];

export default function Planets() {
  const Days = dom.output("days");
  return (
    <>
      {planets.map((planet) => (
        <button onClick={() => Days.value = `${planet.days}`}>
          {planet.name}
        </button>
      ))}
      <p>{{ en: "Days per orbit:", tr: "Yörünge (gün):" }} <Days>?</Days></p>
    </>
  );
}
