import type { Tag } from "../theme/tags";
import { pageURL } from "../theme/urls";
import { word } from "../theme/words";

export default function Tags({ tags }: { tags: (Tag & { posts?: unknown[] })[] }) {
  return tags.length > 0 && (
    <ul class="tag-list" aria-label={word("tags")}>
      {tags.map(({ name, slug, posts }) => (
        <li><a href={pageURL(`tags/${slug}`)}><bdi>{name}</bdi>{posts && <> <small>{posts.length}</small></>}</a></li>
      ))}
    </ul>
  );
}
