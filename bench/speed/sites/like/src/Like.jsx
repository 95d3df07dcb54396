export default ({ post }) => (
  <button
    onClick={(event) => {
      localStorage.setItem(`liked:${post.id}`, "yes");
      event.target.textContent = "Liked";
    }}
  >
    Like
  </button>
);
