import { Shell } from "./shell.pc";
import "./prose.css";

export default function Page({ title, children }: { title: string; children?: Kastro.Child }) {
  return (
    <>
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>{title} · Tidewater</title>
      <Shell>{children}</Shell>
    </>
  );
}
