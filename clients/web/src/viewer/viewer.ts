// The entry of /viewer.js. All that needs three.js is in this folder, and the rest of the pages
// takes only types from it.
export { Stage } from "./stage";
export { readUnit } from "./unit";
