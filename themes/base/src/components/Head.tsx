/** Ends the head of every page. Replace this file to add tags of your own. */
export default function Head() {
  return null;
}
