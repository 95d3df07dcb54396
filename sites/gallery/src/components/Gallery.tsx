import { Image } from "kastro/components";
import dom from "kastro/dom";
import PaletteWorker from "kastro:./palette.ts";
import Arrow from "../icons/arrow.svg";
import Cross from "../icons/cross.svg";
import styles from "./Gallery.module.css";
import type { Palette } from "./palette";

const Lightbox = dom.dialog("lightbox");
const Large = dom.img("large");
const Caption = dom.h2("caption");
const Swatches = dom.div("swatches");

export default ({ pictures }: { pictures: Kastro.Collections["pictures"][] }) => {
  const slides = pictures.map(({ title, alt, image }) => ({ title, alt, src: image.src }));
  let current = 0;
  // oxlint-disable-next-line no-unassigned-vars -- `instance` assigns it
  let worker!: Worker;

  const show = (index: number) => {
    current = (index + slides.length) % slides.length;
    const { title, alt, src } = slides[current];
    Large.src = src;
    Large.alt = alt;
    Caption.textContent = title;
    worker.postMessage(src);
  };

  const open = (event: MouseEvent, index: number) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    show(index);
    Lightbox.showModal();
  };

  const step = ({ key }: KeyboardEvent) => {
    if (key === "ArrowLeft") show(current - 1);
    if (key === "ArrowRight") show(current + 1);
  };

  dom.run(() => {
    worker.onmessage = ({ data: { src, colours } }: MessageEvent<Palette>) => {
      if (src !== slides[current].src) return; // the visitor has moved on
      colours.forEach((colour, i) => {
        const swatch = Swatches.children[i] as HTMLElement;
        swatch.style.background = swatch.title = colour;
      });
    };
  });

  return (
    <>
      <PaletteWorker instance={worker} />
      <ul class={styles.grid}>
        {pictures.map(({ title, alt, image }, i) => (
          <li>
            <a href={image.src} onClick={(event) => open(event, i)}>
              <Image src={image} alt={alt} widths={[372, 744]} sizes="(min-width: 64rem) 372px, (min-width: 43rem) 46vw, 92vw" formats={["avif", "webp"]} priority={i === 0} />
              {title}
            </a>
          </li>
        ))}
      </ul>
      <Lightbox class={styles.lightbox} aria-labelledby={Caption} closedby="any" onKeyDown={step}>
        <Large alt="" width={pictures[0].image.width} height={pictures[0].image.height} />
        <form method="dialog" class={styles.tools}>
          <Caption />
          <Swatches class={styles.swatches} role="img" aria-label="The picture's main colours">
            {Array.from({ length: 5 }, () => <span />)}
          </Swatches>
          <button type="button" class={styles.back} onClick={() => show(current - 1)}>
            <Arrow inline alt="Previous" width={20} />
          </button>
          <button type="button" class={styles.round} onClick={() => show(current + 1)}>
            <Arrow inline alt="Next" width={20} />
          </button>
          <button class={styles.round} autofocus>
            <Cross inline alt="Close" width={20} />
          </button>
        </form>
      </Lightbox>
    </>
  );
};
