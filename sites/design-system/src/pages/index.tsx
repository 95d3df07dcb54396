import Booking from "../components/Booking";
import Page from "../layouts/Page";
import { Hero, Specimen } from "../layouts/shell.pc";
import { Grid, Palette, Row } from "../ui/base.pc";
import { Button } from "../ui/button.pc";
import { Badge, Card } from "../ui/card.pc";
import { Field } from "../ui/field.pc";

export default function Home() {
  return (
    <Page title="Components">
      <Hero
        title="Calm parts for a busy harbour"
        lead="Tidewater is a small design system: a few tokens, four components, and the rules for using them."
        actions={<Button tagName="a" href="/guidelines/">Read the guidelines</Button>}
      >
        <Booking rate={24} />
      </Hero>
      <Specimen id="colours" title="Colours" text="Each has a value for day and one for night.">
        <Palette />
      </Specimen>
      <Specimen id="buttons" title="Buttons" text="One loud button to a view.">
        <Row>
          <Button>Book a berth</Button>
          <Button quiet>See the tides</Button>
          <Button danger>Cancel</Button>
        </Row>
      </Specimen>
      <Specimen id="cards" title="Cards" text="A subject, its state, and a line about it.">
        <Grid>
          <Card title="South pontoon" badge={<Badge>2 free</Badge>} text="Nearest to the slipway and the chandlery." />
          <Card title="Fuel dock" badge={<Badge urgent>Closed</Badge>} text="It opens again at first light." />
        </Grid>
      </Specimen>
      <Specimen id="fields" title="Fields" text="An error says what would be right.">
        <Grid>
          <Field label="Home port" name="port" hint="Where the boat is registered" />
          <Field label="Draught in metres" name="draught" value="4.2" error="The channel takes 3.5 at most" />
        </Grid>
      </Specimen>
    </Page>
  );
}
