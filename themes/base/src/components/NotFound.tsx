import { pageURL } from "../theme/urls";
import { word } from "../theme/words";

export default function NotFound() {
  return (
    <div class="not-found">
      <p class="not-found-code">404</p>
      <h1>{word("notFound")}</h1>
      <p dir="auto">{word("notFoundText")}</p>
      <a href={pageURL("")}>{word("goHome")}</a>
    </div>
  );
}
