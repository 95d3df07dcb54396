import { css } from "kastro/css";
import dom from "kastro/dom";
import { Button } from "../ui/button.pc";
import { Badge, Card } from "../ui/card.pc";

const Css = css`
  .stay { display: flex; gap: 8px; align-items: center; }
  .nights { min-width: 72px; text-align: center; }
  .total { margin-left: auto; font: 600 26px var(--font-display); }
`;

const LONGEST = 14;

/** The .pc files give it its looks, and it gives them their behaviour. */
export default function Booking({ rate, nights = 2 }: { rate: number; nights?: number }) {
  const Nights = dom.span("nights");
  const Total = dom.output("total");
  const label = () => `${nights} ${nights === 1 ? "night" : "nights"}`;
  const add = (step: number) => {
    nights = Math.min(Math.max(nights + step, 1), LONGEST);
    dom.text.update(Nights, label());
    dom.text.update(Total, `€${nights * rate}`);
  };
  return (
    <Card title="Visitor's berth" badge={<Badge>€{rate} a night</Badge>} text="Arrive two hours either side of high water.">
      <div class={Css.Stay}>
        <Button small quiet label="One night fewer" onClick={() => add(-1)}>−</Button>
        <Nights class={Css.Nights}>{label()}</Nights>
        <Button small quiet label="One night more" onClick={() => add(1)}>+</Button>
        <Total class={Css.Total}>{`€${nights * rate}`}</Total>
      </div>
    </Card>
  );
}
