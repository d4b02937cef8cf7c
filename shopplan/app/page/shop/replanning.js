// Trying a plan's orders in a shop that has changed since.

import { get } from "../api.js";
import { keepFamilies } from "../day/carry-over.js";
import { UNIT_SECONDS } from "../words.js";

const TIMES = ["duration", "setup", "lag", "remaining", "release", "due", "pinned_start", "finished_at"];

/** Of a job, a step or a way, with all that it holds. */
function scaled(entry, factor) {
  const copy = { ...entry };
  for (const field of TIMES)
    if (typeof entry[field] === "number") copy[field] = Number((entry[field] * factor).toFixed(6));
  for (const field of ["operations", "alternatives"]) copy[field] = entry[field]?.map((one) => scaled(one, factor));
  if (entry.metadata?.before_pin)
    copy.metadata = { ...entry.metadata, before_pin: scaled(entry.metadata.before_pin, factor) };
  return copy;
}

/** The plan's orders in the shop as it is now, as a change for `startWhatIf`. */
export async function changeToShop(plan, id) {
  const [{ shop, name }, earlier] = await Promise.all([get(`v1/shops/${id}`), plan.instance()]);
  keepFamilies(shop, earlier);
  const factor = UNIT_SECONDS[plan.clock.unit] / UNIT_SECONDS[shop.time_unit];
  const instance = {
    name: earlier.name,
    start: earlier.start ?? `${new Date().toISOString().slice(0, 16)}Z`,
    jobs: earlier.jobs.map((job) => scaled(job, factor)),
    machines: shop.machines,
  };
  const inShopUnits = (time) => time * factor || null;
  const options = { buffer: inShopUnits(plan.run.buffer), freeze: inShopUnits(plan.present) };
  return { label: `With ${name} as it is now`, instance, isUpload: true, shop: id, options };
}
